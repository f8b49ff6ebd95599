-- Engines and distributions. The expected numbers come from a separate model in unbounded integers.

import "/futlib/random"

-- Three numbers in a row, the first of each of two children, that of their union, and the bounds.
module probe (E: rng_engine) = {
  let next (state: E.rng): i64 = E.int.to_i64 (#2 (E.rand state))

  let run (seed: []i32): ([]i64, []i64, i64, i64, i64) =
    let (state, first) = E.rand (E.rng_from_seed seed)
    let (state, second) = E.rand state
    let (state, third) = E.rand state
    let children = E.split_rng 2 state
    in (map E.int.to_i64 [first, second, third], map next children, next (E.join_rng children),
        E.int.to_i64 E.min, E.int.to_i64 E.max)
}

module minstd_probe = probe minstd_rand

-- ==
-- entry: minstd
-- input { empty(i32) }
-- output { [182605794i64, 1291390782i64, 1716587427i64]
--          [735130638i64, 362275388i64]
--          873010762i64 0i64 2147483647i64 }
-- input { [1, -2, 3] }
-- output { [1816154743i64, 880637050i64, 1939712038i64]
--          [1552733498i64, 1761542416i64]
--          873010762i64 0i64 2147483647i64 }
entry minstd (seed: []i32) = minstd_probe.run seed

module minstd0_probe = probe minstd_rand0

-- ==
-- entry: minstd0
-- input { [42] }
-- output { [1548142495i64, 719034297i64, 918942384i64]
--          [2109735121i64, 1055319297i64]
--          2067427569i64 0i64 2147483647i64 }
entry minstd0 (seed: []i32) = minstd0_probe.run seed

module small_engine = linear_congruential_engine u32 {
  let a = 75u32
  let c = 74u32
  let m = 65537u32
}

module small_probe = probe small_engine

-- ==
-- entry: small
-- input { [42] }
-- output { [20910i64, 60973i64, 50996i64]
--          [23628i64, 14660i64]
--          46169i64 0i64 65537i64 }
entry small (seed: []i32) = small_probe.run seed

module xorshift_probe = probe xorshift128plus

-- ==
-- entry: xorshift
-- input { empty(i32) }
-- output { [8388673i64, 16777346i64, 70368760959041i64]
--          [637793802949410647i64, 8774758982900462149i64]
--          8150480514531298802i64 0i64 9223372036854775807i64 }
-- input { [-7] }
-- output { [8425385054855230i64, 8495753795387994i64, 7770588880843058663i64]
--          [3011665526737968855i64, 4084699093498352293i64]
--          8150480514531298802i64 0i64 9223372036854775807i64 }
-- input { [1, 2] }
-- output { [4688954835657152750i64, 2972824071304130616i64, 8176574152906091101i64]
--          [5467873051670945658i64, 8857906921878745244i64]
--          8150480514531298802i64 0i64 9223372036854775807i64 }
entry xorshift (seed: []i32) = xorshift_probe.run seed

module shuffled_probe = probe (shuffle_order_engine { let k = 3 } u32 minstd_rand)

-- ==
-- entry: shuffled
-- input { [42] }
-- output { [538862191i64, 1244019855i64, 1822209471i64]
--          [1024419409i64, 901556422i64]
--          1530609767i64 0i64 2147483647i64 }
entry shuffled (seed: []i32) = shuffled_probe.run seed

module sampler (E: rng_engine) (D: rng_distribution with rng = E.rng) = {
  let run (parameters: D.distribution): []D.t =
    let (state, first) = D.rand parameters (E.rng_from_seed [2024])
    let (_, values) = loop (state, values) = (state, replicate 6 first) for i < 5 do
                        let (state, value) = D.rand parameters state
                        let values[i + 1] = value
                        in (state, values)
    in values
}

module integer_sampler = sampler minstd_rand (uniform_int_distribution i32 minstd_rand)

-- Nearly half of the engine's numbers are rejected for the third range. The last is empty.
-- ==
-- entry: integers
-- input { 1 6 } output { [5, 6, 6, 2, 3, 1] }
-- input { -10 10 } output { [7, 10, 9, -4, -2, -9] }
-- input { 0 1100000000 }
-- output { [642426179, 890209389, 149619939, 316567246, 184820126, 805228354] }
-- input { 5 4 } output { [0, 0, 0, 0, 0, 0] }
entry integers (lowest: i32) (highest: i32): []i32 = integer_sampler.run (lowest, highest)

module real_sampler = sampler xorshift128plus (uniform_real_distribution f64 xorshift128plus)

-- ==
-- entry: reals
-- input { -1.0 3.0 } output { [-0.999817, -0.999786, 1.777619, 0.555382, -0.193784, 1.154943] }
entry reals (lowest: f64) (highest: f64): []f64 = real_sampler.run (lowest, highest)

module normal_sampler = sampler minstd_rand (normal_distribution f64 minstd_rand)

-- ==
-- entry: normal
-- input { 10.0 2.0 } output { [11.254481, 9.793441, 12.403912, 10.692112, 6.868515, 9.402417] }
entry normal (mean: f64) (stddev: f64): []f64 = normal_sampler.run {mean = mean, stddev = stddev}
