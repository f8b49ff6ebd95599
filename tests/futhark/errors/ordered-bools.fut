-- ==
-- error: expected two operands of one numeric type for `<`

let main = false < true
