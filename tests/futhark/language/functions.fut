-- Loops, constants, and local and polymorphic functions.

-- ==
-- entry: counted
-- input { 4i8 } output { 6i8 }
-- input { -1i8 } output { 0i8 }
entry counted (n: i8) = loop total = 0i8 for i < n do total + i

-- ==
-- entry: each
-- input { [1, 2] [3, 4] } output { 11 }
entry each (a: []i32) (b: []i32) = loop total = 0 for (x, y) in zip a b do total + x * y

-- ==
-- entry: gcd
-- input { 12 18 } output { 6 }
entry gcd (a: i32) (b: i32) = #1 (loop (a, b) while b != 0 do (b, a % b))

let swap 'a 'b (x: a, y: b): (b, a) = (y, x)
let none 't (_: t) = empty(t)

-- ==
-- entry: polymorphic
-- input { 1 [true] } output { [true] 1 [0, 0] empty(i32) }
entry polymorphic (x: i32) (flags: []bool) =
  let (a, b) = swap (x, flags)
  in (a, b, shape (none flags), #1 (unzip (none (swap (flags, x)))))

-- A local function sees the variables of its definition, not those of its call.
-- ==
-- entry: nested
-- input { 1 } output { 3 [[1.5], [1.5]] }
entry nested (x: i32) =
  let add (y: i32) = x + y
  let twice 't (v: t) = [v, v]
  let x = 100
  in (add (add (x - 99)), twice (take 1 (twice 1.5)))

let squares = map (\i -> i * i) (iota 5)
let largest = last squares
let scaled (i: i32) = squares[i] * largest
let both (i: i32) = scaled i + scaled 1

-- ==
-- entry: tables
-- input { 2 } output { 80 }
entry tables (i: i32) = both i

-- ==
-- entry: constant
-- input {} output { 16 }
entry constant = largest

-- ==
-- entry: unit
-- input {} output { 0 1 4 9 16 }
entry unit () = (squares[0], squares[1], squares[2], squares[3], squares[4])
