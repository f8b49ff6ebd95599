-- ==
-- error: expected `bool` for a condition, found `i32`

let main = if 1 then 2 else 3
