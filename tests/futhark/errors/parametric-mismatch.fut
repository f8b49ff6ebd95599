-- ==
-- error: the module type wants a parametric module

module m: {} -> {} = {}
