-- ==
-- error: `kept` is used after it

let main (a: *[]i32) =
  let kept = filter (> 0) a
  let a[0] = 1
  in (a, kept)
