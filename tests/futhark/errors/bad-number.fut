-- ==
-- error: malformed number

let main = 0b102
