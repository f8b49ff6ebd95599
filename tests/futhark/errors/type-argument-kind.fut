-- ==
-- error: expected a size in brackets, found a type

type row [n] = [n]i32
let main (r: row i32) = r
