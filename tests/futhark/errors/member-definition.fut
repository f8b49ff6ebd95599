-- ==
-- error: the module type wants the type `t` to be `i32`, but it is `bool`

module m: {type t = i32} = {type t = bool}
