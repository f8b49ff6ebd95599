-- ==
-- error: expected an array for `map`, found `i32`

let main = map (+ 1) 2
