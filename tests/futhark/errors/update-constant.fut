-- ==
-- error: cannot be consumed, because it is not unique here

let table = [1, 2]
let main = table with [0] <- 3
