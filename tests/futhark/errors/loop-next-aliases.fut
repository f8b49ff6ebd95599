-- ==
-- error: the loop consumes its variable, so the next value must be unique

let main (a: *[]i32) (b: *[]i32) = loop a for i < 2 do let a[i] = 0 in b
