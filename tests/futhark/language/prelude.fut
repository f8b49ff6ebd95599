-- The functions on arrays that every program has.

-- ==
-- entry: parts
-- input { [1, 2, 3] } output { 3 false 1 3 [2, 3] [1, 2] [1, 2] [3] [3, 2, 1] }
entry parts (a: []i32) =
  (length a, null a, head a, last a, tail a, init a, take 2 a, drop 2 a, reverse a)

-- A failure points at the call, not into the prelude.
-- ==
-- entry: first
-- input { empty(i32) } error: prelude.fut:13:\d+: .*out of bounds
entry first (a: []i32) = head a

-- ==
-- entry: made
-- input { 2 } output { [0, 1] [7, 7] [0u8, 1u8] [true, true] }
-- input { -1 } error: negative size -1 given to iota
entry made (n: i32) = (iota n, replicate n 7, u8.iota (u8 n), i64.replicate (i64 n) true)

-- ==
-- entry: negative
-- input { -1 } error: negative size -1 given to replicate
entry negative (n: i32) = replicate n 7

-- ==
-- entry: joined
-- input { [[1, 2], [3, 4]] }
-- output { [1, 2, 3, 4] [[1, 3], [2, 4]] [1, 2, 0, 0, 3, 4] [1, 0, 2] [1, 4] }
entry joined (a: [][]i32) =
  (flatten a, transpose a, intercalate [0, 0] a, intersperse 0 a[0], pick [true, false] a[0] a[1])

-- These two leave the inner dimensions alone.
-- ==
-- entry: deep
-- input { [[[1], [2]]] } output { [[1], [2]] [[[1]], [[2]]] }
entry deep (a: [][][]i32) = (flatten a, transpose a)

-- ==
-- entry: numbers
-- input {} output { [5, 3, 1] [0, 3, 6] }
entry numbers = (steps 5 3 (-2), range 0 10 3)
