-- ==
-- error: expected an exponent

let main = 0x1.8
