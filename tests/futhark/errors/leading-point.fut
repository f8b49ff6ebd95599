-- ==
-- error: a number needs a digit before its point

let main = .5
