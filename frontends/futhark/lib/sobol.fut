-- Sobol sequences: points that fill the unit cube more evenly than random ones do.
--
-- Each dimension has 32 direction numbers. A coordinate of point i is the exclusive or of those
-- that the bits of i's Gray code select, so neighbouring points differ by a single one.

import "/futlib/array"
import "/futlib/math"
import "/futlib/monoid"

-- | The parameters of `n` dimensions, in the form of Joe and Kuo's tables. They start with the
-- second dimension, as the first needs none.
module type sobol_dir = {
  val n: i32
  -- | The inner coefficients of each primitive polynomial, as bits.
  val a: [n]u32
  -- | The degree of each.
  val s: [n]i32
  -- | As many initial direction integers as the degree, then any padding.
  val m: [n][]u32
}

-- | A sequence of points, numbered from 0.
module type sobol = {
  -- | The number of dimensions.
  val D: i32
  -- | What integer coordinates are divided by to lie in the unit cube: 2**32.
  val norm: f64
  -- | The point with this number, as integers.
  val independent: i32 -> [D]u32
  -- | Given a point's number and that point, the next point.
  val recurrent: i32 -> [D]u32 -> [D]u32
  -- | `chunk first n` is `n` points in the unit cube, from the one numbered `first`.
  val chunk: i32 -> (n: i32) -> [n][D]f64
  -- | `run n` combines, in order, the values of `f` at the first `n` points.
  module Reduce: (X: { include monoid
                       val f: [D]f64 -> t }) -> { val run: i32 -> X.t }
}

-- | The sequence in `X.D` dimensions, which may be one more than the table has.
module Sobol (Table: sobol_dir) (X: {val D: i32}): sobol = {
  let D = X.D
  let norm = 4294967296.0
  let bits = 32
  let points_at_once = 1024

  -- The integer as a binary fraction with `position + 1` places.
  let as_fraction (integer: u32) (position: i32): u32 = integer << u32 (bits - 1 - position)

  -- The polynomial's recurrence. Its coefficients stand for the earlier numbers, nearest first.
  let next_direction (degree: i32) (inner: u32) (earlier: [bits]u32) (position: i32): u32 =
    let coefficients = (inner << 1u32) | 1u32
    in loop direction = earlier[position - degree] >> u32 degree for power < degree do
         if ((coefficients >> u32 power) & 1u32) == 0u32
         then direction
         else direction ^ earlier[position - degree + power]

  let directions_from_row (row: i32): [bits]u32 =
    let degree = Table.s[row]
    let inner = Table.a[row]
    let initial = Table.m[row]
    in loop numbers = replicate bits 0u32 for position < bits do
         let number = if position < degree
                      then as_fraction initial[position] position
                      else next_direction degree inner numbers position
         let numbers[position] = number
         in numbers

  let directions: [D][bits]u32 =
    map (\dimension -> if dimension == 0
                       then map (as_fraction 1u32) (iota bits)
                       else directions_from_row (dimension - 1))
        (iota D)

  let coordinate (number: i32) (numbers: [bits]u32): u32 =
    let gray_code = number ^ (number >> 1)
    in loop total = 0u32 for position < bits do
         total ^ (numbers[position] * u32 ((gray_code >> position) & 1))

  -- The one bit in which the Gray codes of a number and the next differ.
  let changing_bit (number: i32): i32 =
    let (position, _) =
      loop (position, rest) = (0, number) while (rest & 1) == 1 && position < bits - 1 do
        (position + 1, rest >> 1)
    in position

  let independent (number: i32): [D]u32 = map (coordinate number) directions

  let recurrent (number: i32) (point: [D]u32): [D]u32 =
    let position = changing_bit number
    in map (\previous numbers -> previous ^ numbers[position]) point directions

  let chunk_from (all_numbers: [D][bits]u32) (first: i32) (n: i32): [n][D]f64 =
    let positions = map (\i -> changing_bit (first + i - 1)) (iota n)
    let coordinates (numbers: [bits]u32): [n]u32 =
      let start = coordinate first numbers
      in scan (^) 0u32 (map (\i position -> if i == 0 then start else unsafe numbers[position])
                            (iota n) positions)
    let columns = map coordinates all_numbers
    in map (\i -> map (\dimension -> f64 columns[dimension, i] / norm) (iota D)) (iota n)

  let chunk (first: i32) (n: i32): [n][D]f64 = chunk_from directions first n

  module Reduce (M: { include monoid
                      val f: [D]f64 -> t }): { val run: i32 -> M.t } = {
    let run (n: i32): M.t =
      let all_numbers = directions
      let total_from (first: i32): M.t =
        let points = chunk_from all_numbers first (i32.min points_at_once (n - first))
        in reduce M.op M.ne (map M.f points)
      let batches = (n - 1) / points_at_once + 1
      in reduce M.op M.ne (map (\batch -> total_from (batch * points_at_once)) (iota batches))
  }
}
