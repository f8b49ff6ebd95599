-- ==
-- error: expected a permutation of the dimensions 0 to 1

let main (a: [][]i32) = rearrange (0, 0) a
