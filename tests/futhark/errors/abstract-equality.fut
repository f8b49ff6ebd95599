-- ==
-- error: expected two operands of one non-abstract type for `==`

let same 't (a: t) (b: t) = a == b
