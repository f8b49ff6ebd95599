-- Complex numbers.

import "/futlib/math"

-- | Complex numbers whose two parts have the type `real`.
module type complex = {
  type real
  type complex

  -- | `mk a b` is a + bi.
  val mk: real -> real -> complex
  -- | A number on the real axis.
  val mk_re: real -> complex
  -- | A number on the imaginary axis.
  val mk_im: real -> complex
  val from_i32: i32 -> complex
  -- | The first integer divided by the second.
  val from_fraction: i32 -> i32 -> complex

  -- | The a of a + bi.
  val re: complex -> real
  -- | The b of a + bi.
  val im: complex -> real
  -- | The distance from zero.
  val mag: complex -> real
  -- | The angle from the positive real axis, between -pi and pi.
  val arg: complex -> real
  -- | The mirror image in the real axis.
  val conj: complex -> complex

  val +: complex -> complex -> complex
  val -: complex -> complex -> complex
  val *: complex -> complex -> complex
  val /: complex -> complex -> complex

  -- | The root whose real part is not negative.
  val sqrt: complex -> complex
  val exp: complex -> complex
  -- | The logarithm whose imaginary part is `arg`.
  val log: complex -> complex
}

-- | Complex numbers over `f32`, `f64` or another real type.
module complex (T: real): complex with real = T.t = {
  type real = T.t
  type complex = {re: real, im: real}

  let zero = T.from_i32 0
  let two = T.from_i32 2

  let mk (a: real) (b: real): complex = {re = a, im = b}
  let mk_re (a: real): complex = mk a zero
  let mk_im (b: real): complex = mk zero b
  let from_i32 (number: i32): complex = mk_re (T.from_i32 number)
  let from_fraction (numerator: i32) (denominator: i32): complex =
    mk_re (T.from_fraction numerator denominator)

  let re (z: complex): real = #re z
  let im (z: complex): real = #im z
  let squared_mag (z: complex): real = T.(re z * re z + im z * im z)
  let mag (z: complex): real = T.sqrt (squared_mag z)
  let arg (z: complex): real = T.atan2 (im z) (re z)
  let conj (z: complex): complex = mk (re z) (zero T.- im z)

  let (z: complex) + (w: complex): complex = mk (re z T.+ re w) (im z T.+ im w)
  let (z: complex) - (w: complex): complex = mk (re z T.- re w) (im z T.- im w)
  let (z: complex) * (w: complex): complex =
    T.(mk (re z * re w - im z * im w) (im z * re w + re z * im w))
  let (z: complex) / (w: complex): complex =
    let product = z * conj w
    let divisor = squared_mag w
    in mk (re product T./ divisor) (im product T./ divisor)

  -- The larger part comes from a sum and the smaller from a quotient, so nothing cancels.
  let sqrt (z: complex): complex =
    let larger = T.sqrt ((mag z T.+ T.abs (re z)) T./ two)
    let smaller = if larger T.== zero then zero else T.abs (im z) T./ (two T.* larger)
    let root = if re z T.< zero then mk smaller larger else mk larger smaller
    in if im z T.< zero then conj root else root

  let exp (z: complex): complex =
    let radius = T.exp (re z)
    in mk (radius T.* T.cos (im z)) (radius T.* T.sin (im z))

  let log (z: complex): complex = mk (T.log (mag z)) (arg z)
}
