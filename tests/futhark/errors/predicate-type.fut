-- ==
-- error: expected `bool` for the result of the function given to `filter`

let main = filter (+ 1) [1]
