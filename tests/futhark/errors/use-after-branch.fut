-- ==
-- error: `a` is used after it

let main (a: *[]i32) (c: bool) =
  let b = if c then update a 0 1 else [0]
  in (b, a)
