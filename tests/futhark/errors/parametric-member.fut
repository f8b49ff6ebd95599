-- ==
-- error: `m` is a parametric module

module m (p: {}) = {let x = 1}
let main = m.x
