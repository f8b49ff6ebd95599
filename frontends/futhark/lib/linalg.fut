-- Dense vectors and matrices.

import "/futlib/array"
import "/futlib/math"

-- | Linear algebra over a numeric type. A matrix is an array of rows.
module linalg (T: numeric): {
  type t = T.t

  -- | The sum of the products of corresponding elements.
  val dotprod [n]: [n]t -> [n]t -> t

  -- | A matrix times a column vector.
  val matvecmul [n][m]: [n][m]t -> [m]t -> [n]t

  -- | The product of two matrices.
  val matmul [n][p][m]: [n][p]t -> [p][m]t -> [n][m]t

  -- | The inverse of a matrix that has one. For integers it is right only if every division on
  -- the way is exact.
  val inv [n]: [n][n]t -> [n][n]t

  -- | Ordinary least squares: `ols a b` is the `x` that brings `matvecmul a x` nearest to `b`.
  -- The columns of `a` must be independent.
  val ols [n][m]: [n][m]t -> [n]t -> [m]t
} = {
  type t = T.t

  let zero = T.from_i32 0
  let one = T.from_i32 1

  let dotprod [n] (us: [n]t) (vs: [n]t): t =
    reduce (\total term -> total T.+ term) zero (map (\u v -> u T.* v) us vs)

  let matvecmul [n][m] (matrix: [n][m]t) (vector: [m]t): [n]t =
    map (\row -> dotprod row vector) matrix

  let matmul [n][p][m] (left: [n][p]t) (right: [p][m]t): [n][m]t =
    let columns = transpose right
    in map (\row -> map (\column -> dotprod row column) columns) left

  -- A large pivot keeps rounding errors small. With integers it would only make divisions inexact.
  let is_better_pivot (candidate: t) (best: t): bool =
    if (one T./ T.from_i32 2) T.== zero
    then best T.== zero
    else T.abs candidate T.> T.abs best

  -- Makes column `k` that of the identity matrix, by exchanging, scaling and subtracting rows.
  let clear_column [n][m] (system: [n][m]t) (k: i32): [n][m]t =
    let chosen = loop best = k for i < n - k do
                   if is_better_pivot system[k + i, k] system[best, k] then k + i else best
    let pivot = system[chosen, k]
    let unit_row = map (\x -> x T./ pivot) system[chosen]
    let new_row (i: i32): [m]t =
      let row = system[if i == chosen then k else i]
      let factor = row[k]
      in map (\x unit -> if i == k then unit else x T.- factor T.* unit) row unit_row
    in map new_row (iota n)

  -- The `x` for which `matmul a x` is `b`, by Gauss-Jordan elimination.
  let solve [n][m] (a: [n][n]t) (b: [n][m]t): [n][m]t =
    let solved = loop system = map (\left right -> concat left right) a b for k < n do
                   clear_column system k
    in map (\i -> map (\j -> solved[i, n + j]) (iota m)) (iota n)

  let inv [n] (matrix: [n][n]t): [n][n]t =
    solve matrix (map (\i -> map (\j -> if i == j then one else zero) (iota n)) (iota n))

  let ols [n][m] (a: [n][m]t) (b: [n]t): [m]t =
    let columns = transpose a
    let solution = solve (matmul columns a) (map (\column -> [dotprod column b]) columns)
    in map (\row -> row[0]) solution
}
