-- ==
-- error: expected `field = value`, or a record to splice in, found `i32`

let main (x: i32) = {x}
