-- ==
-- error: a unique part of the result aliases another part

let main (a: *[]i32): (*[]i32, *[]i32) = split 1 a
