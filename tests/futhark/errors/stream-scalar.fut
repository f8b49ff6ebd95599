-- ==
-- error: expected an array for the result of the function given to `stream_map`

let main = stream_map length [1]
