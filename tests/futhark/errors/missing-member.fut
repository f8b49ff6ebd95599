-- ==
-- error: the module lacks the value `x`

module m: {val x: i32} = {}
