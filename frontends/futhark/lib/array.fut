-- | Everyday functions on arrays. They are part of the prelude.

-- | The number of rows.
let length [n] 't (_: [n]t): i32 = n

-- | Whether there are no rows.
let null [n] 't (_: [n]t): bool = n == 0

-- | The first row.
let head 't (xs: []t): t = xs[0]

-- | The last row.
let last [n] 't (xs: [n]t): t = xs[n - 1]

-- | All rows but the first.
let tail 't (xs: []t): []t = xs[1:]

-- | All rows but the last.
let init [n] 't (xs: [n]t): []t = xs[:n - 1]

-- | The first `count` rows.
let take 't (count: i32) (xs: []t): []t = xs[:count]

-- | The rows that follow the first `count`.
let drop 't (count: i32) (xs: []t): []t = xs[count:]

-- | The rows, last to first.
let reverse 't (xs: []t): []t = xs[::-1]

-- | `xs` with `x` at index `i`.
let update 't (xs: *[]t) (i: i32) (x: t): *[]t = xs with [i] <- x

-- | The numbers from 0 up to, but not including, `n`.
let iota (n: i32): *[]i32 = intrinsics.iota n

-- | `n` rows that are all `x`.
let replicate 't (n: i32) (x: t): *[]t = intrinsics.replicate n x

-- | An equal array that aliases nothing.
let copy 't (xs: []t): *[]t = intrinsics.copy xs

-- | `target` with each value at its index. An index out of range is skipped.
let scatter 't (target: *[]t) (indices: []i32) (values: []t): *[]t =
  intrinsics.scatter target indices values

-- | At each index, the row of `xs` if the flag holds, else that of `ys`.
let pick [n] 't (flags: [n]bool) (xs: [n]t) (ys: [n]t): *[]t =
  map (\flag x y -> if flag then x else y) flags xs ys

-- | The two outer dimensions joined into one.
let flatten [n] [m] 't (rows: [n][m]t): []t = reshape (i64 n * i64 m) rows

-- | The rows, with `separator` between each two.
let intersperse [n] 't (separator: t) (xs: [n]t): *[]t =
  let count = if n == 0 then 0 else 2 * n - 1
  in map (\i -> if i & 1 == 1 then separator else unsafe xs[i >> 1]) (iota count)

-- | The rows joined end to end, with `separator` between each two.
let intercalate [n] [m] 't (separator: [m]t) (rows: [n][m]t): []t =
  flatten (intersperse separator rows)

-- | The two outer dimensions swapped.
let transpose 't (rows: [][]t): [][]t = rearrange (1, 0) rows

-- | `count` numbers that begin at `start` and lie `step` apart.
let steps (start: i32) (count: i32) (step: i32): []i32 =
  map (\i -> start + i * step) (iota count)

-- | As many numbers from `start` on, `step` apart, as there are whole steps to `end`.
let range (start: i32) (end: i32) (step: i32): []i32 =
  steps start ((end - start) / step) step
