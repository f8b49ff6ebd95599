-- ==
-- error: expected `i32` for this element

let main = [1, 2.0]
