-- ==
-- error: expected `else`, found the end of the file

let main = if true then 1
