-- ==
-- error: expected a record of just the fields `a`

let main = let {a} = {a = 1, b = 2} in a
