-- ==
-- error: expected a unique value for `\*\[\]i32`

let main (a: []i32): *[]i32 = a
