-- Slices, ranges, and the forms that rearrange arrays.

-- ==
-- entry: index
-- input { [1, 2, 3] 2 } output { 3 }
-- input { [1, 2, 3] 3 } error: index 3 .*out of bounds
-- input { [1, 2, 3] -1 } error: index -1 .*out of bounds
entry index (a: []i32) (i: i32) = a[i]

-- ==
-- entry: slice
-- input { [1, 2, 3] 1 3 } output { [2, 3] }
-- input { [1, 2, 3] 9 9 } output { empty(i32) }
-- input { [1, 2, 3] 2 1 } error: slice 2:1 out of bounds for size 3
-- input { [1, 2, 3] 1 4 } error: slice 1:4 out of bounds for size 3
-- input { [1, 2, 3] -1 2 } error: slice -1:2 out of bounds
entry slice (a: []i32) (i: i32) (j: i32) = a[i:j]

-- ==
-- entry: stride
-- input { [0, 1, 2, 3, 4] 0 6 2 } output { [0, 2, 4] }
-- input { [0, 1, 2, 3, 4] 4 -1 -3 } output { [4, 1] }
-- input { [0, 1, 2, 3, 4] 1 2 9 } output { [1] }
-- input { [0, 1, 2, 3, 4] 7 7 0 } output { empty(i32) }
-- input { [0, 1, 2, 3, 4] 0 7 2 } error: slice 0:7:2 out of bounds for size 5
-- input { [0, 1, 2, 3, 4] 0 3 0 } error: slice 0:3:0 out of bounds
-- input { [0, 1, 2, 3, 4] 0 1 -5 } error: slice 0:1:-5 out of bounds
-- input { [0, 1, 2, 3, 4] 3 1 1 } error: slice 3:1:1 out of bounds
entry stride (a: []i32) (i: i32) (j: i32) (s: i32) = a[i:j:s]

-- ==
-- entry: open_slices
-- input { [0, 1, 2, 3, 4] -2 } output { [4, 2, 0] [0, 2, 4] [2, 1, 0] [4, 3] }
-- input { [0, 1, 2] 2 } output { [0, 2] [0, 2] [2, 1, 0] empty(i32) }
entry open_slices (a: []i32) (s: i32) = (a[::s], a[::2], a[2::-1], a[:2:-1])

-- ==
-- entry: mixed
-- input { [[1, 2, 3], [4, 5, 6]] } output { [2, 5] [[6, 5, 4]] [5, 6] }
entry mixed (a: [][]i32) = (a[:, 1], a[1:, ::-1], a[1, 1:])

-- ==
-- entry: ranges
-- input { 1 3 7 } output { [1, 3, 5, 7] [1, 3, 5] empty(i32) [1, 2, 3, 4, 5, 6] }
-- input { 7 4 1 } output { [7, 4, 1] empty(i32) [7, 4] empty(i32) }
-- input { 1 1 2 } output { empty(i32) empty(i32) empty(i32) [1] }
-- input { -2000000000 -1999999999 2000000000 } error: size 4000000001 of a range does not fit in i32
entry ranges (a: i32) (b: i32) (c: i32) = ([a..b...c], [a..b..<c], [a..b..>c], [a..<c])

-- ==
-- entry: wide_ranges
-- input { -128i8 2u64 } output { [-128i8, -1i8, 126i8] [2u64, 1u64] [2u64, 3u64] }
entry wide_ranges (low: i8) (n: u64) = ([low..-1i8...127i8], [n..>0u64], [n...3u64])

-- ==
-- entry: rotation
-- input { 1 [1, 2, 3] } output { [2, 3, 1] [3, 1] }
-- input { -4 [1, 2, 3] } output { [3, 1, 2] [1, 2] }
entry rotation (k: i32) (a: []i32) = (rotate k a, (rotate k a)[1:])

-- ==
-- entry: inner_axes
-- input { [[1, 2], [3, 4]] }
-- output { [[2, 1], [4, 3]] [[1, 2, 1, 2], [3, 4, 3, 4]] [[2], [4]] [2, 1, 2] }
entry inner_axes (a: [][]i32) =
  (rotate@1 1 a, concat@1 a a, #2 (split@1 1 a), shape (rearrange (2, 0, 1) [a]))

-- ==
-- entry: pieces
-- input { [1, 2, 3] 1 1 } output { [1] empty(i32) [2, 3] [2, 3, 1] }
-- input { [1, 2, 3] 2 1 } error: split point 1 is not between 2 and the size 3
-- input { [1, 2, 3] 0 4 } error: split point 4 is not between 0 and the size 3
entry pieces (a: []i32) (i: i32) (j: i32) =
  let (x, y, z) = split (i, j) a
  in (x, y, z, concat z y x)

-- ==
-- entry: uneven_concat
-- input { [[1]] [[2, 3]] } error: the arrays given to concat differ: expected shape \[1\]\[1\], found \[1\]\[2\]
entry uneven_concat (a: [][]i32) (b: [][]i32) = concat a b

-- ==
-- entry: reshaped
-- input { [1, 2, 3, 4] 2i64 1u8 } output { [[[1, 2]], [[3, 4]]] }
-- input { [1, 2, 3] 2i64 1u8 } error: cannot reshape 3 elements to a shape of 4
-- input { [1, 2, 3, 4] -2i64 1u8 } error: negative size -2 given to reshape
-- input { [1] 4294967296i64 1u8 } error: size 4294967296 of reshape does not fit in i32
-- input { [1] 2147483647i64 255u8 } error: the shape given to reshape has too many elements
entry reshaped (a: []i32) (n: i64) (m: u8) = reshape (n, m, n) a

-- ==
-- entry: literal
-- input { [1] [2] } output { [[1], [2]] }
-- input { [1] [2, 3] } error: the rows of an array literal differ
entry literal (a: []i32) (b: []i32) = [a, b]

-- ==
-- entry: no_rows
-- input { 2 } output { [0, 2, 0] }
-- input { -1 } error: negative size -1 given to empty
entry no_rows (n: i32) = shape empty([n][]i32)
