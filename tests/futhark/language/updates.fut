-- Updates in place, and what the uniqueness rules allow.

-- ==
-- entry: element
-- input { [1, 2, 3] } output { [3, 9, 8] }
entry element (a: *[]i32) =
  let a[0] = a[1] + 1
  in a with [1] <- 9 with [2] <- 8

-- ==
-- entry: row
-- input { [[1, 2], [3, 4]] [5, 6] } output { [[5, 6], [3, 4]] }
-- input { [[1, 2], [3, 4]] [5] } error: the value to store does not fit: expected shape \[2\], found \[1\]
entry row (a: *[][]i32) (r: []i32) = a with [0] <- r

-- ==
-- entry: slices
-- input { [[1, 2, 3], [4, 5, 6]] [7, 8] } output { [[8, 2, 7], [4, 5, 8]] }
-- input { [[1, 2, 3], [4, 5, 6]] [7] } error: the value to store does not fit
entry slices (a: *[][]i32) (r: []i32) =
  let a[:, 2] = r
  let a[0, ::-2] = r
  in a

-- ==
-- entry: scattered
-- input { [1, 2, 3] [2, -1, 3, 0] [7, 8, 9, 6] } output { [6, 2, 7] }
-- input { [1, 2, 3] [0] [7, 8] } error: arrays of lengths 1 and 2 given to scatter
entry scattered (a: *[]i32) (indices: []i32) (values: []i32) = scatter a indices values

-- ==
-- entry: scattered_rows
-- input { [[1, 2], [3, 4]] [1] [[5, 6]] } output { [[1, 2], [5, 6]] }
-- input { [[1, 2]] empty(i32) empty([]i32) } output { [[1, 2]] }
-- input { [[1, 2]] [0] [[5]] } error: the rows given to scatter differ
entry scattered_rows (a: *[][]i32) (indices: []i32) (rows: [][]i32) = scatter a indices rows

-- ==
-- entry: copied
-- input { [1, 2] } output { [1, 2] [0, 2] }
entry copied (a: []i32) = (a, copy a with [0] <- 0)

-- ==
-- entry: consuming_map
-- input { [[1, 2], [3, 4]] } output { [[0, 2], [0, 4]] }
entry consuming_map (a: *[][]i32) = map (\(r: *[]i32) -> r with [0] <- 0) a

-- Fields are consumed apart, and so are the branches of an `if`.
-- ==
-- entry: apart
-- input { [1] [2] true } output { [5] [2] }
-- input { [1] [2] false } output { [1] [2] }
entry apart (a: *[]i32) (b: *[]i32) (c: bool) =
  let (x, y) = unzip (zip a b)
  in (if c then update x 0 5 else x, y)

-- ==
-- entry: swapped_buffers
-- input { 3 } output { [2, 0] [3, 0] }
entry swapped_buffers (n: i32) =
  loop (next, last) = (replicate 2 0, replicate 2 0) for _i < n do
    let next[0] = last[0] + 1
    in (last, next)
