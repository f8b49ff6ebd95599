-- ==
-- error: this type is too large

type ten 't = (t, t, t, t, t, t, t, t, t, t)
type large = ten (ten (ten (ten i32)))
