-- ==
-- error: only an array can be unique

let main (x: *i32) = x
