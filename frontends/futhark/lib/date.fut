-- Days of the Gregorian calendar, extended back to any year.

import "/futlib/math"

-- | Dates. A triple is a year, a month from 1 to 12 and a day from 1.
module type date = {
  type date

  -- | Whether there is such a day.
  val check_date: (i32, i32, i32) -> bool
  -- | The triple must pass `check_date`.
  val date_of_triple: (i32, i32, i32) -> date
  val triple_of_date: date -> (i32, i32, i32)

  val add_days: date -> i32 -> date
  val sub_days: date -> i32 -> date
  -- | The same day of another month, or the last day if that month is too short.
  val add_months: date -> i32 -> date
  -- | The days from the first date to the second, divided by 365.
  val diff_dates: date -> date -> f64

  val same_date: date -> date -> bool
  val earliest: date -> date -> date
  val latest: date -> date -> date
}

-- Years begin in March here, which puts the leap day last. From March on, every five months have
-- 153 days.
local module calendar: date = {
  -- Days since the first of March of year 0.
  type date = i32

  let days_in_400_years = 146097

  let year_start (year: i32): date = 365 * year + year / 4 - year / 100 + year / 400
  let days_before (months: i32): i32 = (153 * months + 2) / 5

  -- The month may lie outside 1 to 12, and then counts on into other years.
  let month_start (year: i32) (month: i32): date =
    year_start (year + (month - 3) / 12) + days_before ((month - 3) % 12)

  let month_length (year: i32) (month: i32): i32 =
    month_start year (month + 1) - month_start year month

  let check_date ((year, month, day): (i32, i32, i32)): bool =
    month >= 1 && month <= 12 && day >= 1 && day <= month_length (year % 400) month

  let date_of_triple ((year, month, day): (i32, i32, i32)): date = month_start year month + day - 1

  let triple_of_date (today: date): (i32, i32, i32) =
    -- By the mean length of a year; the margin makes it the right year or the next.
    let guess = i32 ((i64 today + 2i64) * 400i64 / i64 days_in_400_years)
    let year = if year_start guess > today then guess - 1 else guess
    let day_of_year = today - year_start year
    let months = (5 * day_of_year + 2) / 153
    in (year + (months + 2) / 12, (months + 2) % 12 + 1, day_of_year - days_before months + 1)

  let add_days (today: date) (days: i32): date = today + days
  let sub_days (today: date) (days: i32): date = today - days

  let add_months (today: date) (months: i32): date =
    let (year, month, day) = triple_of_date today
    in date_of_triple (year, month + months, i32.min day (month_length year (month + months)))

  let diff_dates (first: date) (second: date): f64 = f64 (second - first) / 365.0

  let same_date (first: date) (second: date): bool = first == second
  let earliest (first: date) (second: date): date = i32.min first second
  let latest (first: date) (second: date): date = i32.max first second
}

open calendar
