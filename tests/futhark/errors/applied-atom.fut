-- ==
-- error: only a named function takes arguments

let main = 2 3
