-- ==
-- error: expected `i32` for argument 2 of `first`, found `bool`

let first 't (a: t) (_: t) = a
let main = first 1 true
