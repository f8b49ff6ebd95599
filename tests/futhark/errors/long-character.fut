-- ==
-- error: expected one character between the quotes

let main = '\nn'
