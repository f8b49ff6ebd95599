-- ==
-- error: `take` takes 2 arguments, but is given 1

let main = take 1
