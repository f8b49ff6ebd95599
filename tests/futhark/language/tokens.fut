-- Literals, names and the binding of operators.

-- ==
-- entry: integers
-- input {} output { 1000 255 3 3 14 1994 44i8 255u8 }
entry integers = (1_000, 0xfF, 0b11, 0B11, 0rXIV, 0rMCMXCIV, 300i8, -1u8)

-- ==
-- entry: floats
-- input {} output { 5f32 100.0 0.025 15.5 0.5f32 }
entry floats = (5f32, 1e2, 2_5.0e-3, 0x1.fp3, 0x1.0p-1f32)

-- ==
-- entry: text
-- input {}
-- output { 97 10 65 39 233 [104, 9, 65, 49, 27, 1, 65, 8] [97, 10, 98] [97, 98] empty(i32) }
entry text = ('a', '\n', '\65', '\'', 'é', "h\t\65\&1\ESC\^A\x41\o10", "a
b", "a\   \b", "")

-- ==
-- entry: precedence
-- input { 7 } output { 64 -1 -49 true 6 -8 6 }
entry precedence (x: i32) =
  (2 ** 3 ** 2, -x % 3, -x ** 2, x & 1 + 2 == 3, 1 + 2 << 1, ~x, x -1)

let (a: i32) +^ (b: i32) = a + b
let (a: i32) *|. (b: i32) = a * b
let (a: bool) =!> (b: bool) = !a || b

-- An operator binds as its built-in prefix does, or else as `&&`.
-- ==
-- entry: operators
-- input {} output { 7 7 true }
entry operators = (1 +^ 2 *|. 3, 1 i32.+ 2 i32.* 3, 1 > 2 =!> 3 > 4)

-- A bracket that touches a name or a parenthesis indexes it.
-- ==
-- entry: brackets
-- input { [4, 5] } output { 1 2 3 8 }
entry brackets (a': []i32) =
  let inner = {row = a'}
  in (length [a'], length (#row inner), i32.abs (map (-7) a')[0], 2 * i32.(a'[0]))

-- ==
-- entry: open_ended
-- input { 3 } output { 9 6 13 }
entry open_ended (n: i32) =
  (1 + if n > 0 then 3 + 5 else 0, reduce (+) 0 (iota n) + 3, 1 + let m = n let k = 4 in m * k)

default (i64, f32)

-- ==
-- entry: defaults
-- input {} output { 1i64 1.5f32 97i64 [98i64] }
entry defaults = (1, 1.5, 'a', "b")

module bits: { val !: i32 -> i32 } = { let ! (x: i32) = i32 (i64 x == 0) }

-- ==
-- entry: prefix_operator
-- input { 0 } output { 1 }
entry prefix_operator (x: i32) = bits.! x
