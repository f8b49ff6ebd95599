-- ==
-- error: expected `i32` for a size, found the function `length`

let main (a: [length]i32) = a
