-- ==
-- error: the sizes in `\[2\]i32` cannot match those in `\[3\]i32`

let main ((a: [2]i32): [3]i32) = a
