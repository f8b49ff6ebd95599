-- ==
-- error: the type of a parametric module cannot be refined

module type s = ({} -> {type t}) with t = i32
