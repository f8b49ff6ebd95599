-- ==
-- error: expected an expression, found a doc comment

let main =
  -- | not here
  1
