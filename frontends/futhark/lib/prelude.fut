-- | What every file can use without importing it.

open import "/futlib/math"
open import "/futlib/array"
