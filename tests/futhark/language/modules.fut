-- Modules, module types, parametric modules and imports.

let secret = 7

import "imported/shapes"
module units = import "/imported/units"

-- `shapes` opens `units` for its users, but keeps what it imports or marks local to itself.
-- ==
-- entry: imports
-- input { 3 } output { 9 300 100 7 }
entry imports (side: i32) = (area side, side * units.scale, scale, secret)

module type stack = {
  type t 'a
  val make 'a: a -> t a
  val push 'a: t a -> a -> t a
  val depth 'a: t a -> i32
}

module stack: stack = {
  type t 'a = []a
  let make 'a (x: a) = [x]
  let push 'a (s: t a) (x: a) = concat s [x]
  let depth 'a (s: t a) = length s
}

-- ==
-- entry: abstract
-- input {} output { 2 }
entry abstract = stack.(depth (push (make (1, true)) (2, false)))

module type step = { type t val next: t -> t }
module twice = \(s: step): (step with t = s.t) -> {
  type t = s.t
  let next (x: t) = s.next (s.next x)
}
module repeated (f: (s: step) -> step with t = s.t) (s: step) = f (f s)
module plus_four = repeated twice { type t = i32 let next (x: i32) = x + 1 }

-- ==
-- entry: higher_order
-- input { 1 } output { 5 }
entry higher_order (x: i32) = plus_four.next x

-- The body treats the parameter's type as an element, even when it turns out to be an array.
module table (p: { type t }) (q: { val width: i32 }) = {
  let fold (cells: []p.t): [][q.width]p.t = reshape (length cells / q.width, q.width) cells
}
module pairs = table { type t = []i32 } { let width = 2 }

-- ==
-- entry: array_argument
-- input { [[1, 2, 3], [4, 5, 6]] } output { [[[1, 2, 3], [4, 5, 6]]] }
entry array_argument (cells: [][]i32) = pairs.fold cells

module type has_number = { module number: numeric  type pair = (i32, i32) }
module sum (p: has_number with number.t = f32) = {
  open p.number
  let of (xs: []t) = reduce (+) (from_i32 0) xs
}
module f32_sum = sum { module number = f32  type pair = (i32, i32) }

-- ==
-- entry: refined
-- input { [1.5, 2.0] } output { 3.5f32 1 }
entry refined (xs: []f32) = (f32_sum.of xs, #1 ((1, 2) : has_number.pair))
