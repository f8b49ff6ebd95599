-- ==
-- error: expected `f64` for the neutral element

let main = reduce (+) 0 [1.0]
