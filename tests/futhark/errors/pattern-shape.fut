-- ==
-- error: expected a tuple of 2 parts for this pattern, found `\(i32, i32, i32\)`

let main = let (a, b) = (1, 2, 3) in a + b
