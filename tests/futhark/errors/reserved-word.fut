-- ==
-- error: expected a pattern, found the reserved word `map`

let main (map: i32) = 1
