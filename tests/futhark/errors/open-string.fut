-- ==
-- error: this string has no closing quote

let main = "abc
