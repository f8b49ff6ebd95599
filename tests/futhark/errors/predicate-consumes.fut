-- ==
-- error: a predicate cannot consume

let main (a: *[][]i32) = filter (\(_: *[]i32) -> true) a
