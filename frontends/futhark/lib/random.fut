-- Pseudo-random numbers. An engine makes integers, and a distribution shapes them. Each draw takes
-- a state and gives the next one:
--
--     module die = uniform_int_distribution i32 minstd_rand
--     let (state, throw) = die.rand (1, 6) (minstd_rand.rng_from_seed [2024])
--
-- A seed gives the same numbers as in any implementation of Futhark 0.1.0, which fixes the
-- arithmetic here, odd corners included. None of it is fit for cryptography.

import "/futlib/array"
import "/futlib/math"

-- | A source of integers.
module type rng_engine = {
  -- | The integers that it makes.
  module int: integral
  -- | Its state.
  type rng

  -- | A first state, from any number of integers.
  val rng_from_seed: []i32 -> rng
  -- | So many states, for computations that run side by side.
  val split_rng: i32 -> rng -> []rng
  -- | One state that depends on all of these.
  val join_rng: []rng -> rng
  -- | The next state, and a number.
  val rand: rng -> (rng, int.t)

  -- | No number is below this.
  val min: int.t
  -- | No number is above this.
  val max: int.t
}

-- | A source of values of type `t`, which draws on an engine whose state is `rng`.
module type rng_distribution = {
  type t
  type rng
  -- | Its parameters.
  type distribution

  -- | The next state, and a value.
  val rand: distribution -> rng -> (rng, t)
}

local let fold_halves (bits: i32): i32 = bits ^ (bits >>> 16)

-- Takes neighbouring integers far apart.
local let scramble (number: i32): i32 =
  fold_halves (loop number for _round < 2 do fold_halves number * 0x45d9f3b)

-- | The engine whose next number is `(a * previous + c) %% m`, in the wrapping arithmetic of `T`.
module linear_congruential_engine (T: integral) (P: {
  val a: T.t
  val c: T.t
  val m: T.t
}): rng_engine with int.t = T.t with rng = T.t = {
  module int = T
  type rng = T.t

  let min = T.from_i32 0
  let max = P.m

  let step (state: rng): rng = T.((state * P.a + P.c) %% P.m)

  let absorb (state: rng) (word: i32): rng =
    state T.^ (state T.>>> T.from_i32 16) T.^ T.from_i32 (word ^ 0x1555)

  let rng_from_seed (seed: []i32): rng =
    step (loop state = T.from_i32 1 for word in seed do absorb state word)

  let split_rng (count: i32) (state: rng): [count]rng =
    map (\child -> T.from_i32 (scramble child) T.^ state) (iota count)

  let join_rng (states: []rng): rng =
    reduce_comm (\left right -> left T.^ right) (T.from_i32 0) states

  let rand (state: rng): (rng, T.t) =
    let next = step state
    in (next, next)
}

-- | Multiplies by 48271 modulo 2**31 - 1. The product wraps at 32 bits first, so the numbers are
-- not those of the C++ engine of this name.
module minstd_rand: rng_engine with int.t = u32 =
  linear_congruential_engine u32 { let a = 48271u32 let c = 0u32 let m = 0x7fffffffu32 }

-- | As `minstd_rand`, but it multiplies by 16807.
module minstd_rand0: rng_engine with int.t = u32 =
  linear_congruential_engine u32 { let a = 16807u32 let c = 0u32 let m = 0x7fffffffu32 }

-- | Vigna's xorshift128+, with shifts of 23, 17 and 26. Its numbers have 63 bits, because the
-- distributions pass them through `i64`.
module xorshift128plus: rng_engine with int.t = u64 = {
  module int = u64
  type rng = {older: u64, newer: u64}

  let min = 0u64
  let max = 0x7fffffffffffffffu64

  let step ({older, newer}: rng): rng =
    let spread = older ^ (older << 23u64)
    in {older = newer, newer = (spread ^ (spread >> 17u64)) ^ (newer ^ (newer >> 26u64))}

  let merge (left: rng) (right: rng): rng =
    {older = #older left ^ #older right, newer = #newer left ^ #newer right}

  let rng_from_seed [n] (seed: [n]i32): rng =
    -- The length of the seed decides which half of the state takes all its words.
    let spread_out (word: i32): rng =
      let bits = u64.from_i32 (scramble word)
      in if n % 2 == 0 then {older = bits, newer = 0u64} else {older = 0u64, newer = bits}
    in loop state = {older = 1u64, newer = u64.from_i32 n} for word in seed do
         step (merge state (spread_out word))

  let split_rng (count: i32) (state: rng): [count]rng =
    let salt (child: i32): rng = step (rng_from_seed [scramble (count ^ child)])
    in map (\child -> step (merge state (salt child))) (iota count)

  let join_rng (states: []rng): rng = reduce_comm merge {older = 0u64, newer = 0u64} states

  let rand (state: rng): (rng, u64) =
    let next = step state
    in (next, (#older next + #newer next) & max)
}

-- | The numbers of the engine `E` in another order. It holds `K.k` of them back; each draw picks
-- one of those at random, and puts a new one in its place.
module shuffle_order_engine (K: {val k: i32}) (I: integral) (E: rng_engine with int.t = I.t):
  rng_engine with int.t = E.int.t = {
  module int = I
  type rng = (E.rng, [K.k]I.t)

  let min = E.min
  let max = E.max

  let with_pool (source: E.rng): rng =
    loop (source, pool) = (source, replicate K.k E.min) for slot < K.k do
      let (source, number) = E.rand source
      let pool[slot] = number
      in (source, pool)

  let rng_from_seed (seed: []i32): rng = with_pool (E.rng_from_seed seed)

  let split_rng (count: i32) (state: rng): [count]rng = map with_pool (E.split_rng count (#1 state))

  let join_rng (states: []rng): rng = with_pool (E.join_rng (map (\state -> #1 state) states))

  let rand ((source, pool): rng): (rng, I.t) =
    let (source, choice) = E.rand source
    let (source, replacement) = E.rand source
    let slot = i32 (I.to_i64 choice) % K.k
    in ((source, update (copy pool) slot replacement), pool[slot])
}

-- | Integers from the first bound to the second, both included, all equally likely. There may be
-- no more of them than the engine's `max`.
module uniform_int_distribution (D: integral) (E: rng_engine):
  rng_distribution with t = D.t with rng = E.rng with distribution = (D.t, D.t) = {
  module N = E.int

  type t = D.t
  type rng = E.rng
  type distribution = (t, t)

  let inward (value: t): N.t = N.from_i64 (D.to_i64 value)
  let outward (number: N.t): t = D.from_i64 (N.to_i64 number)

  -- The engine's numbers are dealt into `count` buckets of one size. Those left over would favour
  -- some buckets, so they are drawn again.
  let pick_bucket (count: N.t) (state: rng): (rng, N.t) =
    let limit = E.max N.- E.max N.%% count
    let (state, number) = loop draw = E.rand state while #2 draw N.>= limit do E.rand (#1 draw)
    in (state, number N./ (limit N./ count))

  let rand ((lowest, highest): distribution) (state: rng): (rng, t) =
    let count = inward highest N.- inward lowest N.+ N.from_i32 1
    in if count N.> N.from_i32 0
       then let (state, bucket) = pick_bucket count state
            in (state, outward (inward lowest N.+ bucket))
       else (state, outward E.min)
}

-- Numbers from 0 to 1.
local module unit_interval (R: real) (E: rng_engine) = {
  let to_real (number: E.int.t): R.t = R.from_i64 (E.int.to_i64 number)

  let rand (state: E.rng): (E.rng, R.t) =
    let (state, number) = E.rand state
    in (state, to_real number R./ to_real E.max)
}

-- | Real numbers spread evenly between two bounds.
module uniform_real_distribution (R: real) (E: rng_engine):
  rng_distribution with t = R.t with rng = E.rng with distribution = (R.t, R.t) = {
  module unit = unit_interval R E

  type t = R.t
  type rng = E.rng
  type distribution = (t, t)

  let rand ((lowest, highest): distribution) (state: rng): (rng, t) =
    let (state, fraction) = unit.rand state
    in (state, lowest R.+ fraction R.* (highest R.- lowest))
}

-- | Normally distributed numbers, each made from two of the engine's by the Box-Muller transform.
module normal_distribution (R: real) (E: rng_engine):
  rng_distribution with t = R.t with rng = E.rng with distribution = {mean: R.t, stddev: R.t} = {
  module unit = unit_interval R E

  type t = R.t
  type rng = E.rng
  type distribution = {mean: t, stddev: t}

  let standard (tail: t) (turns: t): t =
    let radius = R.sqrt (R.log tail R.* R.from_i32 (-2))
    in radius R.* R.cos ((R.pi R.+ R.pi) R.* turns)

  let rand (bell: distribution) (state: rng): (rng, t) =
    let (state, tail) = unit.rand state
    let (state, turns) = unit.rand state
    in (state, #mean bell R.+ #stddev bell R.* standard tail turns)
}
