-- ==
-- error: expected `f64` for this ascription, found `i32`

let main = 1 : f64
