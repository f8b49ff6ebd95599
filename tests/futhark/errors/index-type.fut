-- ==
-- error: expected `i32` for an index, found `i64`

let main (a: []i32) = a[0i64]
