-- ==
-- error: only a named function can have a type parameter

let main = let 't (x: t) = 1 in x
