-- ==
-- error: `a` cannot be consumed

let main (a: *[]i32) = map (\i -> a with [i] <- 0) [0, 1]
