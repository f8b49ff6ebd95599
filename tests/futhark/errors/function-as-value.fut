-- ==
-- error: a function is not a value

let main = let f = (+ 1) in 0
