-- ==
-- error: `intrinsics` is not a real module

module m = intrinsics
