-- The interface of things that can be reduced and scanned.

-- | A type with a way to combine its values.
module type monoid = {
  type t

  -- | Combining with this, on either side, changes nothing.
  val ne: t

  -- | Must be associative, but need not commute.
  val op: t -> t -> t
}
