-- Colours. Each is written as its bytes: red, green, blue and alpha.

import "/futlib/colour"

let bytes (packed: argb.colour): []i32 = map (\shift -> (packed >> shift) & 255) [16, 8, 0, 24]

-- ==
-- entry: pack
-- input { 0.5f32 2f32 -1f32 0.25f32 } output { 1065352960 [0.498039f32, 1f32, 0f32, 0.247059f32] }
entry pack (red: f32) (green: f32) (blue: f32) (alpha: f32): (i32, []f32) =
  let packed = argb_colour.from_rgba red green blue alpha
  let (red, green, blue, alpha) = argb.to_rgba packed
  in (packed, [red, green, blue, alpha])

-- ==
-- entry: named
-- input { 0.5f32 }
-- output { [[0, 0, 0, 255], [255, 255, 255, 255], [255, 0, 0, 255], [0, 255, 0, 255],
--           [0, 0, 255, 255], [255, 255, 0, 255], [255, 0, 255, 255], [124, 48, 28, 255],
--           [255, 255, 0, 255], [255, 0, 255, 255], [127, 127, 127, 255]] }
entry named (level: f32): [][]i32 =
  map bytes argb.([black, white, red, green, blue, yellow, magenta, brown, orange, violet,
                   gray level])

-- With a float for each channel, nothing is rounded or clamped.
module exact = colourspace {
  type colour = (f32, f32, f32, f32)
  let from_rgba (red: f32) (green: f32) (blue: f32) (alpha: f32) = (red, green, blue, alpha)
  let to_rgba (channels: colour) = channels
}

let channels ((red, green, blue, alpha): exact.colour): []f64 =
  [f64 red, f64 green, f64 blue, f64 alpha]

-- ==
-- entry: combine
-- input { [0.1f32, 0.4f32, 0.2f32, 1f32] [0.5f32, 0.2f32, 0f32, 0.6f32] }
-- output { [1.0, 0.8, 0.4, 0.8] [0.05, 0.08, 0.0, 0.6] [0.264575, 0.360555, 0.173205, 0.9] }
-- input { [0f32, 0f32, 0f32, 0f32] [0f32, 0f32, 0f32, 0f32] }
-- output { [0.0, 0.0, 0.0, 0.0] [0.0, 0.0, 0.0, 0.0] [0.0, 0.0, 0.0, 0.0] }
entry combine (us: [4]f32) (vs: [4]f32) =
  let u = exact.from_rgba us[0] us[1] us[2] us[3]
  let v = exact.from_rgba vs[0] vs[1] vs[2] vs[3]
  in (channels (exact.add u v), channels (exact.mult u v), channels (exact.mix 3f32 u 1f32 v))

-- ==
-- entry: adjust
-- input { 0.5f32 0.25f32 0.75f32 0.4f32 }
-- output { [[0.25, 0.125, 0.375, 0.2], [0.6, 0.3, 0.9, 0.4], [0.4, 0.2, 0.6, 0.4],
--           [0.7, 0.45, 0.95, 0.4], [0.3, 0.05, 0.55, 0.4]] }
entry adjust (r: f32) (g: f32) (b: f32) (a: f32): [][]f64 =
  let u = exact.from_rgba r g b a
  in map channels exact.([scale u 0.5f32, bright u, dim u, light u, dark u])
