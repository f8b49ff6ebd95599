-- | A module for each numeric type, and the module types that they share. They are part of the
-- prelude.

-- | What all numbers can do.
module type numeric = {
  type t

  val from_i32: i32 -> t
  val from_i64: i64 -> t
  val to_i64: t -> i64

  val +: t -> t -> t
  val -: t -> t -> t
  val *: t -> t -> t
  val /: t -> t -> t
  val **: t -> t -> t
  val min: t -> t -> t
  val max: t -> t -> t

  val ==: t -> t -> bool
  val !=: t -> t -> bool
  val <: t -> t -> bool
  val <=: t -> t -> bool
  val >: t -> t -> bool
  val >=: t -> t -> bool

  val negate: t -> t
  val abs: t -> t
  val sgn: t -> t
}

-- | Integers.
module type integral = {
  include numeric

  val %: t -> t -> t
  val //: t -> t -> t
  val %%: t -> t -> t
  val &: t -> t -> t
  val |: t -> t -> t
  val ^: t -> t -> t
  val <<: t -> t -> t
  val >>: t -> t -> t
  val >>>: t -> t -> t
}

-- | Integers that can count the rows of an array.
module type size = {
  include integral

  val iota: t -> *[]t
  val replicate 'v: t -> v -> *[]v
}

-- | Approximations of the real numbers.
module type real = {
  include numeric

  val from_fraction: i32 -> i32 -> t
  val from_f64: f64 -> t
  val to_i32: t -> i32
  val to_f64: t -> f64

  val sqrt: t -> t
  val exp: t -> t
  val log: t -> t
  val sin: t -> t
  val cos: t -> t
  val asin: t -> t
  val acos: t -> t
  val atan: t -> t
  val atan2: t -> t -> t

  val ceil: t -> t
  val floor: t -> t
  val trunc: t -> t
  -- | Ties go to the even neighbour.
  val round: t -> t

  val isinf: t -> bool
  val isnan: t -> bool

  val inf: t
  val nan: t
  val pi: t
  val e: t
}

-- The intrinsics are overloaded. Each module type below fixes them to one type.

module i8: (size with t = i8) = {
  open intrinsics
  type t = i8
  let from_i32 (x: i32) = i8 x
  let from_i64 (x: i64) = i8 x
  let to_i64 (x: t) = i64 x
}

module i16: (size with t = i16) = {
  open intrinsics
  type t = i16
  let from_i32 (x: i32) = i16 x
  let from_i64 (x: i64) = i16 x
  let to_i64 (x: t) = i64 x
}

module i32: (size with t = i32) = {
  open intrinsics
  type t = i32
  let from_i32 (x: i32) = i32 x
  let from_i64 (x: i64) = i32 x
  let to_i64 (x: t) = i64 x
}

module i64: (size with t = i64) = {
  open intrinsics
  type t = i64
  let from_i32 (x: i32) = i64 x
  let from_i64 (x: i64) = i64 x
  let to_i64 (x: t) = i64 x
}

module u8: (size with t = u8) = {
  open intrinsics
  type t = u8
  let from_i32 (x: i32) = u8 x
  let from_i64 (x: i64) = u8 x
  let to_i64 (x: t) = i64 x
}

module u16: (size with t = u16) = {
  open intrinsics
  type t = u16
  let from_i32 (x: i32) = u16 x
  let from_i64 (x: i64) = u16 x
  let to_i64 (x: t) = i64 x
}

module u32: (size with t = u32) = {
  open intrinsics
  type t = u32
  let from_i32 (x: i32) = u32 x
  let from_i64 (x: i64) = u32 x
  let to_i64 (x: t) = i64 x
}

module u64: (size with t = u64) = {
  open intrinsics
  type t = u64
  let from_i32 (x: i32) = u64 x
  let from_i64 (x: i64) = u64 x
  let to_i64 (x: t) = i64 x
}

module f32: (real with t = f32) = {
  open intrinsics
  type t = f32
  let from_i32 (x: i32) = f32 x
  let from_i64 (x: i64) = f32 x
  let to_i64 (x: t) = i64 x
  let from_fraction (above: i32) (below: i32) = f32 above / f32 below
  let from_f64 (x: f64) = f32 x
  let to_i32 (x: t) = i32 x
  let to_f64 (x: t) = f64 x
  let inf = 1f32 / 0f32
  let nan = 0f32 / 0f32
  let pi = 3.141592653589793f32
  let e = 2.718281828459045f32
}

module f64: (real with t = f64) = {
  open intrinsics
  type t = f64
  let from_i32 (x: i32) = f64 x
  let from_i64 (x: i64) = f64 x
  let to_i64 (x: t) = i64 x
  let from_fraction (above: i32) (below: i32) = f64 above / f64 below
  let from_f64 (x: f64) = f64 x
  let to_i32 (x: t) = i32 x
  let to_f64 (x: t) = f64 x
  let inf = 1f64 / 0f64
  let nan = 0f64 / 0f64
  let pi = 3.141592653589793f64
  let e = 2.718281828459045f64
}
