-- ==
-- error: `clear` cannot be called

let main (a: *[]i32) =
  let clear (i: i32) = a with [i] <- 0
  in clear 0
