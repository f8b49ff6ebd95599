-- ==
-- error: `r` is not a module; a field is written `#x r`

let main = let r = {x = 1} in r.x
