-- ==
-- error: `x` is not a function, but a value of type `i32`

let main (x: i32) = x 1
