-- ==
-- error: unknown name `f32\.sqr`; did you mean `sqrt`\?

let main = f32.sqr 2f32
