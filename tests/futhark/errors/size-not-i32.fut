-- ==
-- error: expected `i32` for a size, found `i64`

let n = 2i64
let main (a: [n]i32) = a
