-- ==
-- error: a parametric module cannot be opened

open \(p: {}) -> {}
