-- Imported by modules.fut.
-- ==
-- tags { disable }

open import "units"
import "private"

local let secret = 1

-- | Of a square.
let area (side: i32) = side * side * secret
