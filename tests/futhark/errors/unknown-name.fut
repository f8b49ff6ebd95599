-- ==
-- error: unknown name `lenght`; did you mean `length`\?

let main (a: []i32) = lenght a
