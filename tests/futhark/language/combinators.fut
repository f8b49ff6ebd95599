-- The forms that take functions, and the ways to write those.

let add (a: i32) (b: i32) = a + b

-- ==
-- entry: functions
-- input { [1, 2] }
-- output { [0, 1] [0, -1] [0, 1] [4, 5] [2, 4] [-2, -3] [true, false] [1f32, 2f32] }
entry functions (a: []i32) =
  (map (-1) a, map (1 -) a, map (-1 +) a, map (add 3) a, map (i32.+) a a, map (~) a,
   map (!) (map (> 1) a), map f32 a)

-- ==
-- entry: uneven
-- input { [1, 2] [3] } error: arrays of lengths 2 and 1 given to map
entry uneven (a: []i32) (b: []i32) = map add a b

-- ==
-- entry: rows
-- input { [2, 2] } output { [[0, 1], [0, 1]] }
-- input { empty(i32) } output { empty([]i32) }
-- input { [1, 2] } error: the results of map differ: expected shape \[1\], found \[2\]
entry rows (sizes: []i32) = map iota sizes

-- The size of a row is known even if there is none, and is not checked then.
-- ==
-- entry: known_rows
-- input { 0 3 } output { [0, 4] }
-- input { 0 -2 } output { [0, 0] }
-- input { 2 -2 } error: negative size -1 given to iota
entry known_rows (n: i32) (m: i32) = shape (map (\_ -> iota (m + 1)) (iota n))

-- ==
-- entry: looping_rows
-- input { [[1, 2], [3, 4]] } output { [[2, 1], [3, 4]] [[1, 2, 1, 2], [3, 4, 3, 4]] }
entry looping_rows (a: [][]i32) =
  (map (\r -> if r[0] == 1 then reverse r else loop r for _i < 2 do rotate 1 r) a,
   map (\r -> loop r while length r < 4 do concat r r) a)

-- ==
-- entry: folds
-- input { [1, 2, 3] } output { 6 6 [1, 3, 6] 3 }
-- input { empty(i32) } output { 0 1 empty(i32) 0 }
entry folds (a: []i32) =
  (reduce add 0 a, reduce_comm (*) 1 a, scan (+) 0 a,
   reduce (\x y -> if y == 0 then x else y) 0 a)

-- ==
-- entry: row_folds
-- input { [[1, 2], [3, 4]] } output { [4, 6] [[1, 2], [4, 6]] }
entry row_folds [m] (a: [][m]i32) =
  (reduce (\x y -> map add x y) (replicate m 0) a, scan (\x y -> map add x y) (replicate m 0) a)

-- ==
-- entry: growing_scan
-- input { [[1], [2]] } error: a total of scan differs from the neutral element
entry growing_scan (a: [][]i32) = scan (\x y -> concat x y) empty(i32) a

-- ==
-- entry: filters
-- input { [[1, 2], [0, 3], [4, 5]] } output { [[1, 2], [4, 5]] [1, 4] }
entry filters (a: [][]i32) = (filter (\r -> r[0] > 0) a, filter (> 0) a[:, 0])

-- A later predicate does not see what an earlier one took.
-- ==
-- entry: partitions
-- input { [0, 5, 2, 0, 3] } output { [0, 0] [2, 3] [5] }
entry partitions (a: []i32) = partition ((== 0), (\x -> 6 % x == 0)) a

-- ==
-- entry: streams
-- input { [1, 2, 3] } output { [2, 4, 6] 9 }
-- input { empty(i32) } output { empty(i32) 0 }
entry streams (a: []i32) =
  (stream_map (\[c] (xs: [c]i32): [c]i32 -> map (* 2) xs) a,
   stream_red_per (+) (\[c] (xs: [c]i32) -> c + reduce (+) 0 xs) a)
