-- ==
-- error: this array has too many dimensions

let wrap 't (x: t) = [[[[[[[[[[[[[[[[[x]]]]]]]]]]]]]]]]]
let count 't (x: t) = length (wrap x)
let main = count (wrap 1)
