-- ==
-- error: `&&` cannot be defined

let (a: bool) && (b: bool) = a
