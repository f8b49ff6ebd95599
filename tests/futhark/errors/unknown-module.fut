-- ==
-- error: unknown module `f33`; did you mean `f32`\?

let main = f33.pi
