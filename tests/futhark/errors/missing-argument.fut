-- ==
-- error: expected an argument for `reduce`

let main = reduce (+) 0
