-- Size parameters and annotations, which are checked at run time.

let three = 1 + 2
module limits = { let two = length [0, 0] }
type grid [n] 't = [n][n]t

-- ==
-- entry: parameters
-- input { [1, 2] [3, 4] } output { 2 }
-- input { [1, 2] [3] } error: sizes.fut:\d+:\d+: .*declared size does not hold: expected shape \[2\], found \[1\]
entry parameters [n] (_: [n]i32) (_: [n]i32) = n

-- ==
-- entry: constants
-- input { [1, 2, 3] 2 } output { [0, 1] }
-- input { [1, 2] 2 } error: expected shape \[3\], found \[2\]
-- input { [1, 2, 3] 1 } error: expected shape \[2\], found \[1\]
entry constants (_: [three]i32) (n: i32): [limits.two]i32 = iota n

-- ==
-- entry: abbreviation
-- input { [[1, 2], [3, 4]] } output { 2 }
-- input { [[1, 2]] } error: expected shape \[1\]\[1\], found \[1\]\[2\]
entry abbreviation [n] (_: grid [n] i32) = n

-- ==
-- entry: no_rows
-- input { empty([]i32) } output { [0, 3] }
-- input { [[1, 2]] } error: expected shape \[1\]\[3\], found \[1\]\[2\]
entry no_rows (a: [][3]i32) = shape a

-- ==
-- entry: bound
-- input { [1, -2, 3] 2 } output { 2 }
-- input { [1, -2, 3] 3 } error: declared size does not hold
entry bound (a: []i32) (k: i32) =
  let [n] (kept: [n]i32) = filter (> 0) a
  in n * length (kept : [k]i32) / k

-- ==
-- entry: growing
-- input { 3 } output { [0, 1, 2] }
entry growing (k: i32) = loop [n] (a: [n]i32) = empty(i32) for _i < k do concat a [n]

-- ==
-- entry: fixed
-- input { 0 } output { [7] }
-- input { 1 } error: expected shape \[1\], found \[2\]
entry fixed (k: i32) = loop (a: [1]i32) = [7] for _i < k do concat a a

-- ==
-- entry: branches
-- input { true } output { [1] }
-- input { false } output { [1, 2] }
entry branches (c: bool) = if c then [1] else [1, 2]

-- ==
-- entry: unchecked
-- input { [1, 2] [3, 4] } output { 11 }
entry unchecked (a: []i32) (b: []i32) = unsafe reduce (+) 0 (map (*) a b[0:length a])

-- Every size fits in i32, even where there are no elements.
-- ==
-- entry: huge
-- input { empty([3][0]i32) } output { 6 }
-- input { empty([2000000000][0]i32) } error: size 4000000000 of concat does not fit in i32
-- input { empty([3000000000][0]i32) } error: size 3000000000 of an input does not fit in i32
entry huge (a: [][]i32) = length (concat a a)
