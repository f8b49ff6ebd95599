-- ==
-- error: indices cannot be chained

let main (a: [][]i32) = a[0][1]
