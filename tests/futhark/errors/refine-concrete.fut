-- ==
-- error: `with` needs an abstract type

module type s = {type t = i32} with t = bool
