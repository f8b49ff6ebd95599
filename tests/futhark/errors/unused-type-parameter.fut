-- ==
-- error: the type parameter `t` must occur

let f 't (x: i32) = x
