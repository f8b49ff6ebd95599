-- ==
-- error: the type of a parametric module cannot be included

module type s = {include {} -> {}}
