-- ==
-- error: `_x` cannot be used

let main (_x: i32) = _x
