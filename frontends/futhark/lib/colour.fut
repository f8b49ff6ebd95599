-- Colours, with red, green, blue and alpha channels that run from 0 to 1.

import "/futlib/math"

-- | A way to store colours.
module type colour = {
  type colour

  -- | From red, green, blue and alpha. Storing them may lose precision.
  val from_rgba: f32 -> f32 -> f32 -> f32 -> colour
  -- | Red, green, blue and alpha.
  val to_rgba: colour -> (f32, f32, f32, f32)
}

-- | A way to store colours, and what can be done with them.
module type colourspace = {
  include colour

  -- | The larger of each of red, green and blue, at full brightness, with the mean alpha.
  val add: colour -> colour -> colour
  -- | The product of each channel.
  val mult: colour -> colour -> colour
  -- | Each channel, alpha too, times a factor.
  val scale: colour -> f32 -> colour
  -- | A blend of two colours, each after its weight. It averages the squares of red, green and
  -- blue, which are nearer to the amount of light than the channels themselves.
  val mix: f32 -> colour -> f32 -> colour -> colour

  -- | Red, green and blue times 1.2.
  val bright: colour -> colour
  -- | Red, green and blue times 0.8.
  val dim: colour -> colour
  -- | Red, green and blue plus 0.2.
  val light: colour -> colour
  -- | Red, green and blue minus 0.2.
  val dark: colour -> colour

  -- | From black at 0 to white at 1.
  val gray: f32 -> colour
  val black: colour
  val white: colour
  val red: colour
  val green: colour
  val blue: colour
  val yellow: colour
  val magenta: colour
  val brown: colour
  -- | Yellow with red added, which `add` leaves yellow.
  val orange: colour
  -- | Magenta with blue added, which `add` leaves magenta.
  val violet: colour
}

-- | A byte for each channel, from the top: alpha, red, green, blue. Channels are clamped, and
-- rounded down.
module argb_colour: colour with colour = i32 = {
  type colour = i32

  let pack (channel: f32) (byte: i32): i32 =
    i32 (255f32 * f32.min 1f32 (f32.max 0f32 channel)) << 8 * byte

  let unpack (packed: i32) (byte: i32): f32 = f32 (u8 (packed >> 8 * byte)) / 255f32

  let from_rgba (red: f32) (green: f32) (blue: f32) (alpha: f32): colour =
    pack alpha 3 | pack red 2 | pack green 1 | pack blue 0

  let to_rgba (packed: colour): (f32, f32, f32, f32) =
    (unpack packed 2, unpack packed 1, unpack packed 0, unpack packed 3)
}

-- | The operations and named colours, for any way to store colours.
module colourspace (C: colour): colourspace with colour = C.colour = {
  open C

  type channels = (f32, f32, f32, f32)

  let store ((red, green, blue, alpha): channels): colour = from_rgba red green blue alpha

  let times (u: channels) (v: channels): channels =
    (#1 u * #1 v, #2 u * #2 v, #3 u * #3 v, #4 u * #4 v)

  let add (first: colour) (second: colour): colour =
    let (u, v) = (to_rgba first, to_rgba second)
    let red = f32.max (#1 u) (#1 v)
    let green = f32.max (#2 u) (#2 v)
    let blue = f32.max (#3 u) (#3 v)
    let peak = f32.max (f32.max red green) blue
    let stretch (channel: f32): f32 = if peak == 0f32 then channel else channel / peak
    in from_rgba (stretch red) (stretch green) (stretch blue) ((#4 u + #4 v) / 2f32)

  let mult (first: colour) (second: colour): colour =
    store (times (to_rgba first) (to_rgba second))

  let scale (original: colour) (factor: f32): colour =
    store (times (to_rgba original) (factor, factor, factor, factor))

  let mix (first_weight: f32) (first: colour) (second_weight: f32) (second: colour): colour =
    let (u, v) = (to_rgba first, to_rgba second)
    let total = first_weight + second_weight
    let blend (x: f32) (y: f32): f32 =
      f32.sqrt (first_weight / total * (x * x) + second_weight / total * (y * y))
    let alpha = (first_weight * #4 u + second_weight * #4 v) / total
    in from_rgba (blend (#1 u) (#1 v)) (blend (#2 u) (#2 v)) (blend (#3 u) (#3 v)) alpha

  let adjust (gain: f32) (offset: f32) (original: colour): colour =
    let (red, green, blue, alpha) = to_rgba original
    in from_rgba (gain * red + offset) (gain * green + offset) (gain * blue + offset) alpha

  let bright (original: colour): colour = adjust 1.2f32 0f32 original
  let dim (original: colour): colour = adjust 0.8f32 0f32 original
  let light (original: colour): colour = adjust 1f32 0.2f32 original
  let dark (original: colour): colour = adjust 1f32 (-0.2f32) original

  let solid (red: f32) (green: f32) (blue: f32): colour = from_rgba red green blue 1f32
  let gray (level: f32): colour = solid level level level

  let black = gray 0f32
  let white = gray 1f32
  let red = solid 1f32 0f32 0f32
  let green = solid 0f32 1f32 0f32
  let blue = solid 0f32 0f32 1f32
  let yellow = solid 1f32 1f32 0f32
  let magenta = solid 1f32 0f32 1f32
  let brown = solid 0.49f32 0.19f32 0.11f32
  let orange = add yellow red
  let violet = add magenta blue
}

-- | Colours packed in an `i32`, with all the operations.
module argb: colourspace with colour = i32 = colourspace argb_colour
