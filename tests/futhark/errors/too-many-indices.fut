-- ==
-- error: expected an array of at least 2 dimensions

let main (a: []i32) = a[0, 0]
