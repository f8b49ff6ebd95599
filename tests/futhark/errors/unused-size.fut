-- ==
-- error: the size parameter `n` must occur

let main [n] (x: i32) = n
