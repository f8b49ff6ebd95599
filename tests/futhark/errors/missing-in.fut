-- ==
-- error: expected `in` or another `let`, found the reserved word `loop`

let main =
  let x = 1
  loop x for i < 3 do x + i
