-- ==
-- error: unknown name `forever`

let forever (x: i32): i32 = forever x
