-- ==
-- error: expected an array of tuples for `unzip`

let main = unzip [1]
