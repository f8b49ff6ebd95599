-- The Mandelbrot set, as a square of pixels, each a colour in the form 0xRRGGBB.
-- `tools/bootstrap demo` draws it. Points take from one step to five hundred, so it is a test of
-- how well lanes and threads cope with uneven work.
-- ==
-- input { 1 } output { [[0]] }
-- compiled input { 64 }

-- ==
-- entry: steps
-- input { 0.0 0.0 } output { 500 }
-- input { 1.0 0.0 } output { 3 }
-- input { 0.5 0.5 } output { 5 }

-- ==
-- entry: shade
-- input { 8 } output { 0x2a3f7f }

default (f32)

let limit: i32 = 500

-- How many steps of z = z * z + c it takes z to leave the circle of radius 2.
let escape_time (c_re: f32) (c_im: f32): i32 =
  let (_, _, count) =
    loop (re, im, count) = (0.0, 0.0, 0) while count < limit && re * re + im * im <= 4.0 do
      (re * re - im * im + c_re, 2.0 * re * im + c_im, count + 1)
  in count

-- From 0 towards 255, and half way there at the given count.
let brightness (count: i32) (half_way: f32): i32 = i32 (255.0 * f32 count / (f32 count + half_way))

-- Blue brightens first, and red last. The set itself is black.
let colour (count: i32): i32 =
  if count == limit then 0
  else (brightness count 40.0 << 16) | (brightness count 24.0 << 8) | brightness count 8.0

entry steps (re: f32) (im: f32): i32 = escape_time re im

entry shade (count: i32): i32 = colour count

let main (size: i32): [][]i32 =
  let offset (pixel: i32): f32 = 2.6 * ((f32 pixel + 0.5) / f32 size - 0.5)
  in map (\row -> map (\column -> colour (escape_time (offset column - 0.7) (offset row)))
                      (iota size))
         (iota size)
