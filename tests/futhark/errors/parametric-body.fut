-- ==
-- error: expected two operands of one numeric type for `\+`, found `t` and `t`

module m (p: {type t}) = {let double (x: p.t) = x + x}
