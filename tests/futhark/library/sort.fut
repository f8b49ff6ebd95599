-- Both sorts: on small arrays, and on lengths round the sizes of their pieces and blocks.

import "/futlib/merge_sort"
import "/futlib/radix_sort"

module floats = mk_merge_sort f64

-- ==
-- entry: merge_floats
-- input { empty(f64) } output { empty(f64) }
-- input { [1.5] } output { [1.5] }
-- input { [3.0, -1.0, 2.5, -1.0, 9.0, 0.0, 4.0] } output { [-1.0, -1.0, 0.0, 2.5, 3.0, 4.0, 9.0] }
entry merge_floats (xs: []f64): []f64 = floats.merge_sort xs

module rows = mk_merge_sort {
  type t = []i32
  let (left: t) <= (right: t) = left[0] i32.<= right[0]
}

-- ==
-- entry: merge_rows
-- input { [[2, 1], [1, 2], [2, 3], [0, 4], [1, 5]] }
-- output { [[0, 4], [1, 2], [1, 5], [2, 1], [2, 3]] }
entry merge_rows (xs: [][]i32): [][]i32 = rows.merge_sort xs

module wide = mk_radix_sort {
  type t = u64
  let num_bits = 64
  let get_bit (bit: i32) (x: u64) = i32 ((x >> u64 bit) & 1u64)
}

-- The key is the low 32 bits, however many `num_bits` asks for.
-- ==
-- entry: radix_wide
-- input { empty(u64) } output { empty(u64) }
-- input { [7u64] } output { [7u64] }
-- input { [18446744073709551615u64, 4294967296u64, 256u64, 1u64, 4294967295u64] }
-- output { [4294967296u64, 1u64, 256u64, 18446744073709551615u64, 4294967295u64] }
entry radix_wide (xs: []u64): []u64 = wide.radix_sort xs

module narrow = mk_radix_sort {
  type t = i32
  let num_bits = 2
  let get_bit (bit: i32) (x: i32) = (x >> bit) & 1
}

-- Nor does a smaller `num_bits` shorten it.
-- ==
-- entry: radix_narrow
-- input { [7, 4, 2, 9, 3, 0, 1] } output { [0, 1, 2, 3, 4, 7, 9] }
entry radix_narrow (xs: []i32): []i32 = narrow.radix_sort xs

-- An element is a key and its first position, so a stable sort has just one right answer.
let key_at (i: i32): i32 = (i * i * 31 + i * 7919) % 1021
let keyed (n: i32): [n](i32, i32) = map (\i -> (key_at i, i)) (iota n)

let count_faults [n] (sorted: [n](i32, i32)): i32 =
  let is_right (i: i32): bool =
    let (key, origin) = sorted[i]
    let (earlier_key, earlier_origin) = if i == 0 then (-1, 0) else sorted[i - 1]
    in 0 <= origin && origin < n && key == key_at origin &&
       (earlier_key < key || (earlier_key == key && earlier_origin < origin))
  in reduce (+) 0 (map (\i -> if is_right i then 0 else 1) (iota n))

module by_comparison = mk_merge_sort {
  type t = (i32, i32)
  let (left: t) <= (right: t) = #1 left i32.<= #1 right
}

module by_bits = mk_radix_sort {
  type t = (i32, i32)
  let num_bits = 10
  let get_bit (bit: i32) (x: t) = (#1 x >> bit) & 1
}

-- The length, and how many elements are out of place: before sorting, and after each sort.
-- ==
-- entry: stable
-- input { 2 } output { 2 0 0 0 }
-- input { 3 } output { 3 1 0 0 }
-- input { 511 } output { 511 253 0 0 }
-- input { 512 } output { 512 254 0 0 }
-- input { 513 } output { 513 255 0 0 }
-- input { 1500 } output { 1500 747 0 0 }
-- input { 4096 } output { 4096 2044 0 0 }
-- input { 4097 } output { 4097 2045 0 0 }
-- input { 8200 } output { 8200 4094 0 0 }
entry stable (n: i32): (i32, i32, i32, i32) =
  let merged = by_comparison.merge_sort (keyed n)
  let counted = by_bits.radix_sort (keyed n)
  in (i32.min (length merged) (length counted),
      count_faults (keyed n), count_faults merged, count_faults counted)
