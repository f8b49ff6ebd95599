-- Loops that the vectorizer takes, at lengths either side of its widths.

let noise (i: i32): i32 = (i * i * 7 + i * 13) % 101 - 50
let digest (xs: []i32): i32 = loop h = 0 for x in xs do h * 31 + x

-- A loop that lanes leave at different times, with a division that idle lanes must survive.
-- ==
-- entry: divisors
-- input { 0 } output { 0 }
-- input { 1 } output { 50 }
-- input { 15 } output { -289104688 }
-- input { 17 } output { 1343269166 }
-- input { 64 } output { -1090554603 }
-- input { 131 } output { -1855090917 }
let gcd (a: i32) (b: i32): i32 = #1 (loop (a, b) while b != 0 do (b, a % b))
entry divisors (n: i32) = digest (map (\i -> gcd (i * 6) (i32.abs (noise i))) (iota n))

-- Narrow and wide types, and arrays of bool, in one loop.
-- ==
-- entry: widths
-- input { 0 } output { 0 0 1 }
-- input { 1 } output { -3736 0 207 }
-- input { 15 } output { -525862727 1 99 }
-- input { 17 } output { 1452060451 1 133 }
-- input { 64 } output { 990008648 1 28 }
-- input { 131 } output { 637144005 1 14 }
entry widths (n: i32) =
  let flags = intrinsics.opaque (map (\i -> noise i > 0) (iota n))
  let bytes = intrinsics.opaque (map (\i -> u8 (noise i)) (iota n))
  let mixed = map (\f b -> if f then i32 (f64 b * 1.5) else i32 (i16 b * 300i16)) flags bytes
  in (digest mixed, i32 (reduce (||) false flags), i32 (reduce (+) 1u8 bytes))

-- The outer loop of a product takes the lanes.
-- ==
-- entry: product
-- input { 0 } output { 0 }
-- input { 1 } output { 6501129 }
-- input { 15 } output { 110778959 }
-- input { 17 } output { -386581652 }
-- input { 64 } output { 306613090 }
-- input { 131 } output { -75321009 }
entry product (n: i32) =
  let a = intrinsics.opaque (reshape (3, 7) (map noise (iota 21)))
  let b = intrinsics.opaque (reshape (7, n) (map noise (iota (7 * n))))
  in digest (flatten (map (\r -> map (\c -> reduce (+) 0 (map (*) r c)) (transpose b)) a))

-- Rotations and remainders wrap round.
-- ==
-- entry: torus
-- input { 0 } output { 0 }
-- input { 1 } output { 1216 }
-- input { 15 } output { -952704074 }
-- input { 17 } output { -698121864 }
-- input { 64 } output { 1927859056 }
-- input { 131 } output { -178337580 }
-- input { 2 } output { -1542315512 }
entry torus (n: i32) =
  let a = intrinsics.opaque (reshape (5, n) (map (\i -> noise i & 1) (iota (5 * n))))
  let far = map (\r -> map (\j -> r[(j + 3) % n]) (iota n)) a
  let rows (p: []i32) (q: []i32) (r: []i32) (s: []i32) =
    map (\w x y z -> w + x + 2 * y + 4 * z) p q r s
  in digest (flatten (map rows a (rotate 1 a) (rotate@1 (-1) a) far))

-- Guards and clamps keep reads inside the array.
-- ==
-- entry: edges
-- input { 0 } output { 0 }
-- input { 1 } output { -391 }
-- input { 15 } output { 496751721 }
-- input { 17 } output { 638407281 }
-- input { 64 } output { 1977860508 }
-- input { 131 } output { -517294766 }
-- input { 2 } output { -10651 }
entry edges (n: i32) =
  let xs = intrinsics.opaque (map noise (iota n))
  let at (i: i32) = (if i > 0 then xs[i - 1] else 9) + 3 * xs[i32.min (i + 2) (n - 1)]
                    + 5 * xs[if i == 0 then 0 else i - 1]
  in digest (map at (iota n))

-- A failure inside a vector names the first index that is out of bounds.
-- ==
-- entry: overrun
-- input { 69 } output { 2415 }
-- input { 70 } error: index 70 out of bounds for size 70
-- input { 200 } error: index 70 out of bounds for size 70
entry overrun (n: i32) =
  let xs = intrinsics.opaque (iota 70)
  in reduce (+) 0 (map (\i -> xs[i + 1]) (iota n))

-- A wide maximum and sum round a narrow inner loop, and a vector loop over a short table.
-- ==
-- entry: wide
-- input { 0 } output { 0i64 0.0 0u8 }
-- input { 17 } output { 386547056640i64 7.0 3u8 }
-- input { 83 } output { 2748779069440i64 9.0 8u8 }
-- input { 131 } output { 4724464025600i64 10.0 8u8 }
entry wide (n: i32) =
  let bits = map (\i -> #2 (loop (x, k) = (i * 5, 0) while x > 0 do (x >> 1, k + 1))) (iota n)
  in (reduce (+) 0i64 (map (\k -> i64 k << 32i64) bits),
      reduce f64.max 0.0 (map (\k -> f64 k) bits),
      reduce (+) 0u8 (take (n % 4) [3u8, 1u8, 4u8]))
