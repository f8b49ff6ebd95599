-- ==
-- error: this argument is given to a module that is not parametric

module m = f32 {}
