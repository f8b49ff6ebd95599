-- The maximum segment sum: the best total of any run of neighbouring elements.

-- | How elements of type `t` are valued, in a type `m`.
module type MSS_MEASURE = {
  type t
  type m

  -- | The value of no elements.
  val zero: m
  -- | The better of two values.
  val max: m -> m -> m
  -- | The value of one run followed by another. It must be associative and distribute over `max`.
  val combine: m -> m -> m
  -- | The value of one element.
  val single: t -> m
}

-- | The maximum segment sum under a measure.
module MSS (M: MSS_MEASURE): {
  -- | The best value of any segment, the empty one included.
  val mss: []M.t -> M.m
} = {
  -- Of a stretch of the array: its value, and that of its best prefix, suffix and segment.
  type summary = {whole: M.m, prefix: M.m, suffix: M.m, best: M.m}

  let summarise (whole: M.m): summary =
    let best = M.max whole M.zero
    in {whole = whole, prefix = best, suffix = best, best = best}

  let join (left: summary) (right: summary): summary =
    let across = M.combine (#suffix left) (#prefix right)
    in {whole = M.combine (#whole left) (#whole right),
        prefix = M.max (#prefix left) (M.combine (#whole left) (#prefix right)),
        suffix = M.max (#suffix right) (M.combine (#suffix left) (#whole right)),
        best = M.max (#best left) (M.max (#best right) across)}

  let mss (xs: []M.t): M.m =
    #best (reduce join (summarise M.zero) (map (\x -> summarise (M.single x)) xs))
}
