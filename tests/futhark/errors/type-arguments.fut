-- ==
-- error: the type `pair` takes 1 argument, but is given 0

type pair 't = (t, t)
let main (p: pair) = p
