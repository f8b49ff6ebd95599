-- ==
-- error: expected two operands of one integer type for `%`

let main = 5.0 % 2.0
