-- ==
-- error: the name `x` is defined twice

let main (x: i32, x: i32) = x
