-- Forms that Futhark 0.1.0 takes, though its manual does not show them.

module type source = { type item val first: item }
module type sink = { type item val weigh: item -> i32 }
module type pipe = {
  include source
  include sink with item = item
}

module through (p: pipe with item = i32) = {
  let weight = p.weigh (p.first + 1)
}

module tens = through { type item = i32 let first = 4 let weigh (x: i32) = x * 10 }

-- `with` reaches an abstract type through the name that a second `include` gave it.
-- ==
-- entry: refined
-- input { } output { 50 }
entry refined = tens.weight

-- `reshape` takes a tuple of arrays, and checks each.
-- ==
-- entry: both
-- input { [1, 2] [true, false] } output { [1, 2] [true, false] }
-- input { [1, 2] [true] } error: cannot reshape 1 elements
entry both (xs: []i32) (flags: []bool) = reshape 2 (xs, flags)

-- An imported file's entry points count, unless this file has one of the same name.
-- ==
-- entry: borrowed
-- input { 3 } output { 6 }

-- ==
-- entry: contested
-- input { } output { 1 }
entry contested = 1

import "imported/entries"

default (f32, i64)

-- ==
-- entry: defaults
-- input { } output { 1i64 1.5f32 }
entry defaults = (1, 1.5)
