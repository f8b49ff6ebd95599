-- Dates. Each is written as a year, a month and a day.

import "/futlib/date"

let read (parts: [3]i32): date = date_of_triple (parts[0], parts[1], parts[2])

let show (today: date): []i32 =
  let (year, month, day) = triple_of_date today
  in [year, month, day]

-- ==
-- entry: valid
-- input { [[2000, 2, 29], [1900, 2, 29], [2024, 2, 29], [2023, 2, 29], [2023, 12, 31],
--          [2023, 4, 31], [2023, 0, 1], [2023, 13, 1], [2023, 1, 0], [-4, 2, 29]] }
-- output { [true, false, true, false, true, false, false, false, false, true] }
entry valid (dates: [][3]i32): []bool =
  map (\parts -> check_date (parts[0], parts[1], parts[2])) dates

-- ==
-- entry: days
-- input { [2024, 2, 28] 2 } output { [2024, 3, 1] [2024, 2, 26] }
-- input { [1970, 1, 1] 20000 } output { [2024, 10, 4] [1915, 3, 31] }
-- input { [0, 1, 1] 366 } output { [1, 1, 1] [-2, 12, 31] }
entry days (today: [3]i32) (count: i32) =
  (show (add_days (read today) count), show (sub_days (read today) count))

-- ==
-- entry: months
-- input { [2024, 1, 31] 1 } output { [2024, 2, 29] }
-- input { [2024, 1, 31] 13 } output { [2025, 2, 28] }
-- input { [2024, 3, 15] -3 } output { [2023, 12, 15] }
-- input { [2024, 5, 31] -25 } output { [2022, 4, 30] }
entry months (today: [3]i32) (count: i32): []i32 = show (add_months (read today) count)

-- ==
-- entry: compare
-- input { [2021, 3, 15] [2021, 1, 1] } output { -0.2 false [2021, 1, 1] [2021, 3, 15] }
-- input { [1999, 9, 9] [1999, 9, 9] } output { 0.0 true [1999, 9, 9] [1999, 9, 9] }
entry compare (us: [3]i32) (vs: [3]i32) =
  let (u, v) = (read us, read vs)
  in (diff_dates u v, same_date u v, show (earliest u v), show (latest u v))

-- The calendar repeats after 146,097 days. The checksum is that of Python's `datetime`.
-- ==
-- entry: whole_cycle
-- input { 146497 } output { 994656 true }
entry whole_cycle (count: i32): (i32, bool) =
  let start = date_of_triple (1600, 1, 1)
  in loop (checksum, reads_back) = (0, true) for i < count do
       let (year, month, day) = triple_of_date (add_days start i)
       in ((checksum * 31 + year * 372 + month * 31 + day) % 1000003,
           reads_back && same_date (date_of_triple (year, month, day)) (add_days start i))
