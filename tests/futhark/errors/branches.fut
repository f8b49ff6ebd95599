-- ==
-- error: expected `i32` for the `else` branch

let main (c: bool) = if c then 2 else 3.0
