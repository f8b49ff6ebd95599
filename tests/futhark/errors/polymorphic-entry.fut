-- ==
-- error: an entry point cannot have a type parameter

let main 't (x: t) = x
