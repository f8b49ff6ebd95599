-- ==
-- error: the name `x` is defined twice

let x = 1
let x = 2
