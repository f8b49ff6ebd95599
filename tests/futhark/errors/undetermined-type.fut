-- ==
-- error: no argument's value determines the type `a`

module m: {type tag 'a val one: tag i32} = {type tag 'a = bool let one = true}
let none 'a (_: m.tag a) = empty(a)
let main = none m.one
