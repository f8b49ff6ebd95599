-- ==
-- error: `with` needs an abstract type

module type outer = {
  type t
  module inner: { type u = t } with u = i32
}
