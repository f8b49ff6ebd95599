-- ==
-- error: expected an integer or float type, found `bool`

default (bool)
