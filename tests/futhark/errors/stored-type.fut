-- ==
-- error: expected `i32` for the value to store, found `bool`

let main (a: *[]i32) = a with [0] <- true
