-- ==
-- error: unknown type `int`

let main (x: int) = x
