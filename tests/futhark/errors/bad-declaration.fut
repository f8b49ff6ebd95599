-- ==
-- error: expected a declaration, found the reserved word `val`

val x: i32 = 1
