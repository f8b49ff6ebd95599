-- ==
-- error: expected `i32` for the body of the loop

let main = loop x = 0 for _i < 3 do f32 x
