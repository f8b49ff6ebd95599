-- ==
-- error: the parameter `x` needs a type

let main x = x
