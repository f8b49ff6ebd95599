-- ==
-- error: expected a function of 2 parameters for this `map`, found one of 1

let main = map (\(a, b) -> a + b) [1] [2]
