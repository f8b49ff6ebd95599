-- Vectors and matrices.

import "/futlib/linalg"
import "/futlib/vec3"

module reals = linalg f64
module integers = linalg i32

-- ==
-- entry: products
-- input { [[1, 2, 3], [4, 5, 6]] [[7, 8], [9, 10], [11, 12]] [1, 0, -2] }
-- output { 5 [-5, -8] [[58, 64], [139, 154]] }
-- input { [[1, 2]] [[1], [2]] [1] } error:
entry products (a: [][]i32) (b: [][]i32) (v: []i32): (i32, []i32, [][]i32) =
  (integers.dotprod v v, integers.matvecmul a v, integers.matmul a b)

-- The last two need their rows exchanged.
-- ==
-- entry: inverse
-- input { [[4.0]] } output { [[0.25]] }
-- input { [[1.0, 2.0, 3.0], [0.0, 1.0, 4.0], [5.0, 6.0, 0.0]] }
-- output { [[-24.0, 18.0, 5.0], [20.0, -15.0, -4.0], [-5.0, 4.0, 1.0]] }
-- input { [[0.0, 2.0], [4.0, 0.0]] } output { [[0.0, 0.25], [0.5, 0.0]] }
-- input { [[1e-20, 1.0], [1.0, 1.0]] } output { [[-1.0, 1.0], [1.0, 0.0]] }
entry inverse (a: [][]f64): [][]f64 = reals.inv a

-- ==
-- entry: integer_inverse
-- input { [[1, 2], [2, 5]] } output { [[5, -2], [-2, 1]] }
-- input { [[0, 1], [1, 3]] } output { [[-3, 1], [1, 0]] }
entry integer_inverse (a: [][]i32): [][]i32 = integers.inv a

-- The line nearest to (0, 1), (1, 3), (2, 4) and (3, 4).
-- ==
-- entry: fit
-- input { [[1.0, 0.0], [1.0, 1.0], [1.0, 2.0], [1.0, 3.0]] [1.0, 3.0, 4.0, 4.0] }
-- output { [1.5, 1.0] }
entry fit (a: [][]f64) (b: []f64): []f64 = reals.ols a b

module space = mk_vec3 f64

let to_array ((x, y, z): space.vec): []f64 = [x, y, z]

-- ==
-- entry: vectors
-- input { [2.0, 3.0, 6.0] [1.0, -4.0, 8.0] }
-- output { [3.0, -1.0, 14.0] [1.0, 7.0, -2.0] 38.0 [1.0, 1.5, 3.0] 9.0
--          [0.285714, 0.428571, 0.857143] }
entry vectors (us: [3]f64) (vs: [3]f64) =
  let u = (us[0], us[1], us[2])
  let v = (vs[0], vs[1], vs[2])
  in (to_array (u space.+ v), to_array (u space.- v), space.dot u v, to_array (space.scale 0.5 u),
      space.norm v, to_array (space.normalise u))
