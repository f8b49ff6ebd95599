-- ==
-- error: the program expands to too much

let main (x: i32) =
  let f (x: i32) = x : i32
  let f (x: i32) = f (f (f (f (f (f (f (f x)))))))
  let f (x: i32) = f (f (f (f (f (f (f (f x)))))))
  let f (x: i32) = f (f (f (f (f (f (f (f x)))))))
  let f (x: i32) = f (f (f (f (f (f (f (f x)))))))
  let f (x: i32) = f (f (f (f (f (f (f (f x)))))))
  let f (x: i32) = f (f (f (f (f (f (f (f x)))))))
  let f (x: i32) = f (f (f (f (f (f (f (f x)))))))
  in f x
