-- ==
-- error: `b` is used after it

let main (a: *[]i32) =
  let b = reverse a
  let a[0] = 1
  in (a, b)
