-- ==
-- error: the module type wants `f` to be `\[\]i32 -> i32`, but it is `\*\[\]i32 -> i32`

module m: {val f: []i32 -> i32} = {let f (_: *[]i32) = 0}
