-- ==
-- error: expected `i32` for argument 1 of `iota`, found `i64`

let main = iota 3i64
