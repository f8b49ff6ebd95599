-- ==
-- error: expected a function for `map`

let main = map (1 + 2) [1]
