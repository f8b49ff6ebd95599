-- ==
-- error: expected an integer for a range, found `f64`

let main = [1.0...2.0]
