-- Sorting by comparisons, in O(n log n) steps.
--
-- Each pass merges neighbouring sorted runs into runs of twice the width. Its output is cut into
-- pieces that are made independently: a binary search finds where in the two runs a piece begins,
-- as in the "merge path" method.

import "/futlib/array"
import "/futlib/math"

-- | Sorting by an order in which any two elements compare.
module mk_merge_sort (C: {
  type t
  val <=: t -> t -> bool
}): {
  -- | In ascending order. Elements that compare equal keep their order.
  val merge_sort [n]: [n]C.t -> *[n]C.t
} = {
  let largest_piece = 512

  -- Two runs that are to be merged: from `begin` up to `middle`, and from there up to `end`.
  type runs = {begin: i32, middle: i32, end: i32}

  let runs_around (n: i32) (width: i32) (position: i32): runs =
    let begin = position & ~(2 * width - 1)
    let middle = begin + i32.min width (n - begin)
    in {begin = begin, middle = middle, end = middle + i32.min width (n - middle)}

  -- When the merge is about to fill `position`, the next element of the left run is at `left`,
  -- and that of the right run here.
  let right_of ({begin = _, middle, end = _}: runs) (position: i32) (left: i32): i32 =
    middle + (position - left)

  let find_left [n] (xs: [n]C.t) (pair: runs) (position: i32): i32 =
    let {begin, middle, end} = pair
    let (left, _) =
      loop (low, high) = (i32.max begin (position - (end - middle)), i32.min position middle)
      while low < high do
        let guess = low + (high - low) / 2
        let is_taken = unsafe xs[guess] C.<= xs[right_of pair position guess - 1]
        in if is_taken then (guess + 1, high) else (low, guess)
    in left

  let merge_piece [n] (xs: [n]C.t) (width: i32) (size: i32) (number: i32): [size]C.t =
    let start = number * size
    let (piece, _) =
      loop (piece, left) = (replicate size xs[start],
                            find_left xs (runs_around n width start) start)
      for i < i32.min size (n - start) do
        unsafe
        let position = start + i
        let pair = runs_around n width position
        let left = if position == #begin pair then position else left
        let right = right_of pair position left
        -- Comparing even when a run is used up leaves no branch for the processor to mispredict.
        let in_order = xs[i32.min left (n - 1)] C.<= xs[i32.min right (n - 1)]
        let from_left = i32 (right == #end pair) | (i32 (left < #middle pair) & i32 in_order)
        let piece[i] = xs[right + ((left - right) & -from_left)]
        in (piece, left + from_left)
    in piece

  let merge_runs [n] (xs: [n]C.t) (width: i32): *[n]C.t =
    let size = i32.min n largest_piece
    let pieces = map (merge_piece xs width size) (iota ((n - 1) / size + 1))
    in map (\i -> unsafe pieces[i / largest_piece, i % largest_piece]) (iota n)

  let merge_sort [n] (xs: [n]C.t): *[n]C.t =
    let passes = loop passes = 0 while (n - 1) >> passes > 0 do passes + 1
    in loop sorted = copy xs for pass < passes do merge_runs sorted (1 << pass)
}
