-- Sobol sequences in four dimensions.

import "/futlib/sobol"

-- The polynomials x + 1, x^2 + x + 1 and x^3 + x + 1.
module table: sobol_dir = {
  let n = 3
  let s = [1, 2, 3]
  let a = [0u32, 1u32, 1u32]
  let m = [[1u32, 0u32, 0u32], [1u32, 3u32, 0u32], [1u32, 3u32, 1u32]]
}

module points = Sobol table { let D = 4 }

-- ==
-- entry: constants
-- input { } output { 4 4294967296i64 }
entry constants = (points.D, i64 points.norm)

-- ==
-- entry: point_and_next
-- input { 0 }
-- output { [0u32, 0u32, 0u32, 0u32]
--          [2147483648u32, 2147483648u32, 2147483648u32, 2147483648u32] }
-- input { 1023 }
-- output { [4194304u32, 3233808384u32, 2629828608u32, 624951296u32]
--          [6291456u32, 1616904192u32, 1923088384u32, 2090860544u32] }
-- input { 2000000001 }
-- output { [2155541810u32, 3947420154u32, 265260062u32, 1143400914u32]
--          [3229283634u32, 726194682u32, 3486485534u32, 2217142738u32] }
entry point_and_next (number: i32): ([]u32, []u32) =
  let point = points.independent number
  in (point, points.recurrent number point)

-- ==
-- entry: chunk
-- input { 3 3 }
-- output { [[0.25, 0.75, 0.75, 0.75], [0.375, 0.375, 0.625, 0.875], [0.875, 0.875, 0.125, 0.375]] }
-- input { 3 0 } output { empty([]f64) }
entry chunk (first: i32) (count: i32): [][]f64 = points.chunk first count

-- A polynomial hash, which shows the order of the points. The second part is 31 to their number.
module hasher = points.Reduce {
  type t = (u32, u32)
  let ne = (0u32, 1u32)
  let op (left: t) (right: t) = (#1 left * #2 right + #1 right, #2 left * #2 right)
  let f (point: [4]f64) = (u32 (point[3] * 4096.0), 31u32)
}

-- ==
-- entry: hash
-- input { 0 } output { 0u32 }
-- input { 5 } output { 62094848u32 }
-- input { 1024 } output { 2599387136u32 }
-- input { 2500 } output { 4223531712u32 }
entry hash (count: i32): u32 = #1 (hasher.run count)
