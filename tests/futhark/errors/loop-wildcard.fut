-- ==
-- error: a loop whose pattern holds `_` needs an initial value

let main = loop _ for i < 2 do 0
