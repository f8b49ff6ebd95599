-- ==
-- error: this array cannot be consumed

let main (a: *[]i32) = map (update a 0) [1, 2]
