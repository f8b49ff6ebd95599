-- ==
-- error: `a` cannot be consumed, because it is not unique here

let main (a: []i32) = a with [0] <- 1
