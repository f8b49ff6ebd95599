-- The Mandelbrot set, as a square of pixels with a red, a green and a blue byte each.
-- `tools/bootstrap demo` draws it. Points take from one step to five hundred, so it is a test of
-- how well lanes and threads cope with uneven work.
-- ==
-- input { 1 } output { [[[0u8, 0u8, 0u8]]] }
-- compiled input { 64 }

-- ==
-- entry: steps
-- input { 0.0 0.0 } output { 500 }
-- input { 1.0 0.0 } output { 3 }
-- input { 0.5 0.5 } output { 5 }

default (f32)

let limit: i32 = 500

-- How many steps of z = z * z + c it takes z to leave the circle of radius 2.
let escape_time (c_re: f32) (c_im: f32): i32 =
  let (_, _, count) =
    loop (re, im, count) = (0.0, 0.0, 0) while count < limit && re * re + im * im <= 4.0 do
      (re * re - im * im + c_re, 2.0 * re * im + c_im, count + 1)
  in count

-- Red, green and blue (channels 0 to 2) brighten at different rates. The set itself is black.
let brightness (count: i32) (channel: i32): u8 =
  let half_way = f32 (40 - 16 * channel)
  in if count == limit then 0u8 else u8 (255.0 * f32 count / (f32 count + half_way))

entry steps (re: f32) (im: f32): i32 = escape_time re im

let main (size: i32): [][][]u8 =
  let from_centre (pixel: i32): f32 = 2.6 * ((f32 pixel + 0.5) / f32 size - 0.5)
  let counts =
    map (\row -> map (\column -> escape_time (from_centre column - 0.7) (from_centre row))
                     (iota size))
        (iota size)
  in map (\row -> map (\count -> map (brightness count) (iota 3)) row) counts
