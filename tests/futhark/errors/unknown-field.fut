-- ==
-- error: has no field `widht`; did you mean `width`\?

let main = #widht {width = 1}
