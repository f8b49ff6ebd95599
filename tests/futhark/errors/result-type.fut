-- ==
-- error: expected `i32` for the result of `main`, found `bool`

let main (): i32 = true
