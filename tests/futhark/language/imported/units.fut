-- Imported by modules.fut, directly and through shapes.fut.
-- ==
-- tags { disable }

let scale = 100

-- A default ends with its file.
default (i64)
