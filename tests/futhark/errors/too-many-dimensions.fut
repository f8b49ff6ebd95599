-- ==
-- error: this array has too many dimensions

type eight 't = [][][][][][][][]t
type deep = [](eight (eight (eight (eight i32))))
