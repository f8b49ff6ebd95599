-- ==
-- error: the field `a` is given twice

type t = {a: i32, a: bool}
