-- Vectors in three dimensions.

import "/futlib/math"

-- | Vectors as triples of the type `real`.
module type vec3 = {
  type real
  type vec = (real, real, real)

  val +: vec -> vec -> vec
  val -: vec -> vec -> vec
  -- | The scalar product.
  val dot: vec -> vec -> real
  -- | Every coordinate times a factor.
  val scale: real -> vec -> vec
  -- | The Euclidean length.
  val norm: vec -> real
  -- | The vector of length 1 that points the same way.
  val normalise: vec -> vec
}

-- | Vectors over `f32`, `f64` or another real type.
module mk_vec3 (R: real): vec3 with real = R.t = {
  type real = R.t
  type vec = (real, real, real)

  let (u: vec) + (v: vec): vec = R.((#1 u + #1 v, #2 u + #2 v, #3 u + #3 v))
  let (u: vec) - (v: vec): vec = R.((#1 u - #1 v, #2 u - #2 v, #3 u - #3 v))
  let dot (u: vec) (v: vec): real = R.(#1 u * #1 v + #2 u * #2 v + #3 u * #3 v)
  let scale (factor: real) (v: vec): vec = R.((factor * #1 v, factor * #2 v, factor * #3 v))
  let norm (v: vec): real = R.sqrt (dot v v)
  let normalise (v: vec): vec = scale (R.from_i32 1 R./ norm v) v
}
