-- ==
-- error: the value to store aliases the array that is updated

let main (a: *[][]i32) = let a[0] = a[1] in a
