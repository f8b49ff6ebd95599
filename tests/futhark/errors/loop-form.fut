-- ==
-- error: expected `for` or `while`

let main = loop x = 0 do x
