-- ==
-- error: `partition` needs at least one function

let main = partition () [1]
