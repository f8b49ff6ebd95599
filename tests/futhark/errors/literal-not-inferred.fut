-- ==
-- error: expected two operands of one numeric type for `\*`, found `f32` and `f64`

let main (x: f32) = x * 2.0
