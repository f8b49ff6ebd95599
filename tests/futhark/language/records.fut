-- Records, tuples, and what entry points show of them.

-- ==
-- entry: splice
-- input { 1 } output { 1 5 3 }
entry splice (x: i32) =
  let r = {b = 2, a = x}
  let s = {c = 0, r, b = 5, c = 3}
  in (#a s, #b s, #c s)

-- ==
-- entry: long_tuple
-- input {} output { 10 11 2 }
entry long_tuple =
  let t = (1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11)
  in (#10 t, #11 t, #2 t)

let total {a: i32, b = (x: i32, y: i32)} = a + x + y

-- ==
-- entry: patterns
-- input { 1 2 } output { 6 2 1 }
entry patterns (x: i32, y: i32) =
  let {2 = second, 1 = first} = (x, y)
  in (total {b = (x, y), a = 3}, second, first)

-- An array of empty tuples still has a length.
-- ==
-- entry: units
-- input { 3 } output { 3 2 true }
entry units (n: i32) =
  let nothing = replicate n ()
  in (length nothing, length (filter (\(i, ()) -> i > 0) (zip (iota n) nothing)), () == ())

-- ==
-- entry: nested
-- input { [[1, 2], [3, 4]] } output { [[3, 4], [1, 2]] [7, 3] [2] }
entry nested (rows: [][]i32) =
  let pairs = map (\row -> {row = row, sum = reduce (+) 0 row}) rows
  in (map #row pairs[::-1], map #sum (reverse pairs), shape pairs)

-- ==
-- entry: inner_zip
-- input { [[1, 2]] [[3, 4]] } output { [[3, 4]] [[1, 2]] }
-- input { [[1, 2]] [[3]] } error: the arrays given to zip differ: expected shape \[1\]\[2\], found \[1\]\[1\]
entry inner_zip (a: [][]i32) (b: [][]i32) = unzip (map (\r -> map (\(x, y) -> (y, x)) r) (zip@1 a b))

-- ==
-- entry: uneven_zip
-- input { [1, 2] [3] } error: arrays of lengths 2 and 1 given to zip
entry uneven_zip (a: []i32) (b: []i32) = unzip (zip a b)
