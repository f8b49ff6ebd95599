-- Sorting by the bits of a key, in linear time.
--
-- Each pass is a counting sort on eight bits. The array is cut into blocks that count their digits
-- independently, and one scan of all the counts then gives each element its place.

import "/futlib/array"
import "/futlib/math"

-- | Sorting by a key of 32 bits. `get_bit i x` is bit `i` of the key of `x`, 0 or 1, where bit 0 is
-- the least significant. As in Futhark 0.1.0, `num_bits` has no effect.
module mk_radix_sort (P: {
  type t
  val num_bits: i32
  val get_bit: i32 -> t -> i32
}): {
  -- | In ascending order of unsigned keys. Elements with equal keys keep their order.
  val radix_sort [n]: [n]P.t -> [n]P.t
} = {
  let key_bits = 32
  let digit_bits = 8
  let digit_count = 256
  let largest_block = 4096

  let divide_up (dividend: i32) (divisor: i32): i32 = (dividend - 1) / divisor + 1

  let digit_at (first_bit: i32) (x: P.t): u8 =
    let digit = loop digit = 0 for bit < digit_bits do
                  digit | (P.get_bit (first_bit + bit) x << bit)
    in u8 digit

  -- How often each digit occurs in a block, and for each element how often its own came before it.
  let tally [n] (digits: [n]u8) (size: i32) (block: i32): ([digit_count]i32, [size]i32) =
    let start = block * size
    in loop (counts, ranks) = (replicate digit_count 0, replicate size 0)
       for i < i32.min size (n - start) do
         unsafe
         let digit = i32 digits[start + i]
         let rank = counts[digit]
         let counts[digit] = rank + 1
         let ranks[i] = rank
         in (counts, ranks)

  let sort_by_digit [n] (xs: [n]P.t) (first_bit: i32): [n]P.t =
    let size = i32.min n largest_block
    let blocks = divide_up n size
    let digits = map (digit_at first_bit) xs
    let (counts, ranks) = unzip (map (tally digits size) (iota blocks))
    -- In the sorted array, all blocks' zeros come first, then all their ones, and so on.
    let groups = flatten (transpose counts)
    let starts = map (-) (scan (+) 0 groups) groups
    let place (i: i32) (digit: u8): i32 =
      let block = i / largest_block
      in unsafe starts[i32 digit * blocks + block] + ranks[block, i % largest_block]
    in scatter (copy xs) (map place (iota n) digits) xs

  let radix_sort [n] (xs: [n]P.t): [n]P.t =
    let passes = if n < 2 then 0 else key_bits / digit_bits
    in loop xs for pass < passes do sort_by_digit xs (pass * digit_bits)
}
