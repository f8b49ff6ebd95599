-- ==
-- error: the function of a stream cannot use the array that is streamed

let main (a: []i32) = stream_map (\chunk -> map (+ a[0]) chunk) a
