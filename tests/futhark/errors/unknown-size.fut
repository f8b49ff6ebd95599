-- ==
-- error: unknown size `n`; a size parameter is declared as `\[n\]`

let main (n: i32) (a: [n]i32) = a
