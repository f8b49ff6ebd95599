-- ==
-- error: expected a signed integer for the bound of a loop, found `u32`

let main = loop x = 0 for _i < 3u32 do x
