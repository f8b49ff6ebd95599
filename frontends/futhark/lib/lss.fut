-- The longest satisfying segment: the longest run of neighbouring elements that meets a condition.

import "/futlib/array"
import "/futlib/math"

-- | A condition on segments, as one on each element and one on each pair of neighbours.
module type LSS_PRED = {
  type t

  -- | Any element. It does not affect the result.
  val blank: t
  -- | Whether an element may be in a segment.
  val pred1: t -> bool
  -- | Whether the second element may follow the first.
  val pred2: t -> t -> bool
}

-- | The longest segment that meets a condition.
module LSS (P: LSS_PRED): {
  -- | Its length.
  val lss: []P.t -> i32
} = {
  -- No segment that reaches position `i` can begin before this.
  let barrier [n] (xs: [n]P.t) (i: i32): i32 =
    unsafe
    if !(P.pred1 xs[i]) then i + 1
    else if i > 0 && P.pred2 xs[i - 1] xs[i] then 0
    else i

  let lss [n] (xs: [n]P.t): i32 =
    let begins = scan i32.max 0 (map (barrier xs) (iota n))
    in reduce_comm i32.max 0 (map (\begin i -> i + 1 - begin) begins (iota n))
}
