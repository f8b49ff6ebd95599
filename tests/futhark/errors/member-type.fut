-- ==
-- error: the module type wants `f` to be `i32 -> i32`, but it is `bool -> bool`

module m: {val f: i32 -> i32} = {let f (x: bool) = x}
