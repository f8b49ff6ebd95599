-- Scans of many sequences that lie end to end in one array.

import "/futlib/monoid"

-- | Segmented scans under a monoid.
module segmented_scan (M: monoid): {
  -- | The running totals of the values, which start afresh wherever the flag is true.
  val segmented_scan: []bool -> []M.t -> []M.t
} = {
  -- Whether a segment starts within a stretch, and the total since the last such start.
  type stretch = (bool, M.t)

  let extend (left: stretch) (right: stretch): stretch =
    if #1 right then right else (#1 left, M.op (#2 left) (#2 right))

  let segmented_scan [n] (starts: [n]bool) (values: [n]M.t): []M.t =
    let (_, totals) = unzip (scan extend (false, M.ne) (zip starts values))
    in totals
}
