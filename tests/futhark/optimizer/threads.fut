-- Loops that are cut into chunks or fused, from empty to long enough for many chunks.

let noise (i: i32): i32 = (i * i * 7 + i * 13) % 101 - 50
let digest (xs: []i32): i32 = loop h = 0 for x in xs do h * 31 + x

-- Scans, of which the second does not commute.
-- ==
-- entry: scans
-- input { 0 } output { 0 0 }
-- input { 1 } output { -50 0 }
-- input { 9000 } output { 109922260 -45545984 }
-- compiled input { 300001 } output { 991348224 944697478 }
entry scans (n: i32) =
  let xs = map noise (iota n)
  let latest = scan (\a b -> if b > 45 then b else a) 0 (map (\x -> if x > 45 then x else 0) xs)
  let sums = intrinsics.opaque (scan (+) 0.0 (map (\x -> f64 x) xs))
  in (digest (map (\x -> i32 x) sums), digest (intrinsics.opaque latest))

-- Filters keep their order, also when whole chunks keep nothing.
-- ==
-- entry: filters
-- input { 0 } output { 0 0 0 }
-- input { 1 } output { -50 0 0 }
-- input { 9000 } output { 1176483441 1861628147 7 }
-- compiled input { 300001 } output { -788695741 305883439 3306951 }
entry filters (n: i32) =
  let (low, high) = partition (< 0) (map noise (iota n))
  let sparse = filter (\i -> i % 100000 == 7) (iota n)
  in (digest (intrinsics.opaque low), digest high, digest (intrinsics.opaque sparse))

-- A filter whose test is a loop of uneven length.
-- ==
-- entry: primes
-- input { 0 } output { 0 }
-- input { 1 } output { 0 }
-- input { 9000 } output { -413017374 }
-- compiled input { 300001 } output { 1090891910 }
let is_prime (k: i32): bool =
  let d = loop d = 2 while d * d <= k && k % d != 0 do d + 1
  in k > 1 && d * d > k
entry primes (n: i32) = digest (intrinsics.opaque (filter is_prime (iota n)))

-- The first of equal maxima wins, so chunks are joined in order.
-- ==
-- entry: first_maximum
-- input { 0 } output { -99 -1 }
-- input { 1 } output { -50 0 }
-- input { 9000 } output { 48 38 }
-- compiled input { 300001 } output { 50 17515 }
entry first_maximum (n: i32) =
  reduce (\(a, i) (b, j) -> if b > a then (b, j) else (a, i)) (-99, -1)
         (zip (map noise (iota n)) (iota n))

-- A filter, a scan and a reduce in one loop.
-- ==
-- entry: walk
-- input { 0 } output { 0 0 }
-- input { 1 } output { 0 0 }
-- input { 9000 } output { 7120 4276 }
-- compiled input { 300001 } output { 13888 148810 }
entry walk (n: i32) =
  let steps = filter (\x -> x & 1 == 1) (map noise (iota n))
  in (reduce i32.max 0 (scan (+) 0 steps), length steps)

-- Threads share an array, and each updates its own copy of it.
-- ==
-- entry: copies
-- input { 0 } output { 0 1026 }
-- input { 1 } output { 1026 1026 }
-- input { 9000 } output { -684234032 1026 }
-- compiled input { 300001 } output { -1836893726 1026 }
entry copies (n: i32) =
  let base = intrinsics.opaque (iota 4)
  let change (i: i32) =
    let own = copy (if i % 3 == 0 then base else rotate 1 base)
    let own[i % 4] = i
    in digest own
  in (digest (intrinsics.opaque (map change (iota n))), digest base)

-- Of the threads that fail, the one with the lowest index is heard.
-- ==
-- entry: failure
-- compiled input { 300001 } error: index 100000 out of bounds for size 100000
entry failure (n: i32) =
  let rows = intrinsics.opaque (replicate 100000 [1, 2])
  in map (\i -> digest (concat rows[i] [i])) (iota n)
