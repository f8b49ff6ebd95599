-- Segmented scans, and the best and longest segments.

import "/futlib/lss"
import "/futlib/monoid"
import "/futlib/mss"
import "/futlib/segmented"

-- Appending decimal digits does not commute. The second part is ten to the number of digits.
module digits: monoid with t = (i32, i32) = {
  type t = (i32, i32)
  let ne = (0, 1)
  let op (left: t) (right: t) = (#1 left * #2 right + #1 right, #2 left * #2 right)
}

module appender = segmented_scan digits

-- ==
-- entry: append
-- input { [false, false, true, true, false, false] [1, 2, 3, 4, 5, 6] }
-- output { [1, 12, 3, 4, 45, 456] }
-- input { empty(bool) empty(i32) } output { empty(i32) }
-- input { [true] [1, 2] } error:
entry append (starts: []bool) (xs: []i32): []i32 =
  map (\total -> #1 total) (appender.segmented_scan starts (map (\x -> (x, 10)) xs))

module sums = MSS {
  type t = i8
  type m = i32
  let zero = 0
  let max (left: i32) (right: i32) = i32.max left right
  let combine (left: i32) (right: i32) = left + right
  let single (x: i8) = i32 x
}

-- ==
-- entry: best_sum
-- input { [-2i8, 100i8, -30i8, 90i8, -127i8, 50i8, -60i8, 120i8] } output { 160 }
-- input { [-1i8, -2i8] } output { 0 }
-- input { empty(i8) } output { 0 }
entry best_sum (xs: []i8): i32 = sums.mss xs

module rising = LSS {
  type t = i32
  let blank = 1000
  let pred1 (x: i32) = x != 0
  let pred2 (x: i32) (y: i32) = x < y
}

-- ==
-- entry: longest_rise
-- input { [5, 1, 2, 3, 3, 4] } output { 3 }
-- input { [-2, -1, 0, 1, 2, 3] } output { 3 }
-- input { [1, 2, 3, 4] } output { 4 }
-- input { [3, 2, 1] } output { 1 }
-- input { [0, 0] } output { 0 }
-- input { empty(i32) } output { 0 }
entry longest_rise (xs: []i32): i32 = rising.lss xs
