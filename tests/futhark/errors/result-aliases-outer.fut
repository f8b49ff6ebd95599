-- ==
-- error: the unique result aliases a variable from outside

let main (a: *[]i32) =
  let get (): *[]i32 = a
  in get ()
