-- ==
-- error: an array literal needs an element

let main = []
