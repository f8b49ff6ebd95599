-- ==
-- error: the type `t` has other parameters

module m: {type t 'a} = {type t = i32}
