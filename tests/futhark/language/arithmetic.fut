-- Operators, conversions and the numeric modules.

-- ==
-- entry: divide
-- input { -7 2 } output { -4 1 -3 -1 }
-- input { 7 -2 } output { -4 -1 -3 1 }
-- input { -2147483648 -1 } output { -2147483648 0 -2147483648 0 }
-- input { 1 0 } error: division of 1 by zero
entry divide (a: i32) (b: i32) = (a / b, a % b, a // b, a %% b)

-- ==
-- entry: unsigned
-- input { 200u8 3u8 } output { 66u8 2u8 25u8 25u8 64u8 }
entry unsigned (a: u8) (b: u8) = (a / b, a % b, a >> b, a u8.>> b, a << b)

-- ==
-- entry: shifts
-- input { -8i8 } output { -4i8 124i8 }
entry shifts (a: i8) = (a >> 1i8, a >>> 1i8)

-- ==
-- entry: power
-- input { 3 4 } output { 81 }
-- input { 2 32 } output { 0 }
-- input { 2 -1 } error: integer raised to the negative power -1
entry power (a: i32) (b: i32) = a ** b

-- ==
-- entry: conversions
-- input { -2i8 254u8 -2.7 } output { -2 254u32 254u64 254 -2i8 -2 true 1f32 }
entry conversions (a: i8) (b: u8) (x: f64) =
  (i32 a, u32 a, u64 a, i32 b, i8 b, i32 x, bool a, f32 true)

-- Negation subtracts from zero, so it never gives a negative zero.
-- ==
-- entry: negate_zero
-- input { 0.0 } output { true }
entry negate_zero (x: f64) = 1.0 / (-x) > 0.0

-- ==
-- entry: short_circuit
-- input { [1] 5 } output { false true }
entry short_circuit (a: []i32) (i: i32) = (i < length a && a[i] > 0, i >= length a || a[i] > 0)

-- ==
-- entry: equality
-- input { [1, 2] [1, 2] } output { true false true true }
-- input { [1, 2] [1, 3] } output { false true true false }
-- input { [1, 2] [1] } output { false true true false }
entry equality (a: *[]i32) (b: []i32) = (a == b, a != b, (a, 1) != (b, 2), [a, a] == [b, b])

-- ==
-- entry: modules
-- input { -3 2.5 } output { 3 -1 1u8 -3 2.0 4.0 -1.0 0.25 false true true }
entry modules (n: i32) (x: f64) =
  (i32.abs n, i32.sgn n, u8.sgn (u8 n), i32.min n 0, f64.round x, f64.round (x + 1.0),
   f64.sgn (f64.negate x), f64.from_fraction 1 4, f64.isinf x, f64.isinf (-f64.inf),
   f32.isnan f32.nan)

-- ==
-- entry: intrinsic
-- input { -1 } output { 1 2147483647 true 3.0 4 }
entry intrinsic (n: i32) =
  (intrinsics.add32 n 2, intrinsics.udiv32 n 2, intrinsics.ult32 0 n, intrinsics.sqrt64 9.0,
   intrinsics.opaque 2 intrinsics.+ 2)
