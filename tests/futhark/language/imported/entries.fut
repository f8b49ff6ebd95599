-- Imported by latitude.fut.
-- ==
-- tags { disable }

entry borrowed (x: i32) = 2 * x
entry contested = 2
