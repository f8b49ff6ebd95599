-- ==
-- error: unknown escape sequence

let main = "a\qb"
