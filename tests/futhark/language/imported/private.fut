-- Imported by shapes.fut, which must not pass it on.
-- ==
-- tags { disable }

let secret = 2
