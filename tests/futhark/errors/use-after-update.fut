-- ==
-- error: `b` is used after it, or an array that it aliases, was consumed

let main (a: *[]i32) =
  let b = a[1:]
  let a[0] = 1
  in (a, b)
