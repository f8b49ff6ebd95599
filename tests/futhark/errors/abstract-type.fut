-- ==
-- error: expected `i32` for the result of `main`, found `t`

module m: {type t val x: t} = {type t = i32 let x = 1}
let main (): i32 = m.x
