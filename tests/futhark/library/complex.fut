-- Complex numbers. Each is written as its two parts.

import "/futlib/complex"

module C = complex f64

let parts (z: C.complex): []f64 = [C.re z, C.im z]

-- ==
-- entry: make
-- input { 2.5 3 } output { [2.5, 0.0] [0.0, 2.5] [3.0, 0.0] [0.75, 0.0] }
entry make (x: f64) (n: i32) =
  (parts (C.mk_re x), parts (C.mk_im x), parts (C.from_i32 n), parts (C.from_fraction n 4))

-- ==
-- entry: arithmetic
-- input { 1.0 2.0 3.0 -4.0 } output { [4.0, -2.0] [-2.0, 6.0] [11.0, 2.0] [-0.2, 0.4] [1.0, -2.0] }
entry arithmetic (a: f64) (b: f64) (c: f64) (d: f64) =
  let (z, w) = (C.mk a b, C.mk c d)
  in (parts (z C.+ w), parts (z C.- w), parts (z C.* w), parts (z C./ w), parts (C.conj z))

-- ==
-- entry: root
-- input { 3.0 4.0 } output { [2.0, 1.0] }
-- input { 3.0 -4.0 } output { [2.0, -1.0] }
-- input { -3.0 4.0 } output { [1.0, 2.0] }
-- input { -3.0 -4.0 } output { [1.0, -2.0] }
-- input { -4.0 0.0 } output { [0.0, 2.0] }
-- input { 0.0 0.0 } output { [0.0, 0.0] }
entry root (a: f64) (b: f64): []f64 = parts (C.sqrt (C.mk a b))

-- ==
-- entry: polar
-- input { 3.0 4.0 }
-- output { 5.000000 0.927295 [-13.128783, -15.200784] [1.609438, 0.927295] }
-- input { -1.0 -0.5 }
-- output { 1.118034 -2.677945 [0.322845, -0.176371] [0.111572, -2.677945] }
entry polar (a: f64) (b: f64) =
  let z = C.mk a b
  in (C.mag z, C.arg z, parts (C.exp z), parts (C.log z))
