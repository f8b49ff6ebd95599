-- Sums the remainders of many numbers by one divisor, in 32 bits and in 64.
-- ==
-- input { 10 3 }
-- output { 9 }

let main (n: i32) (divisor: i32): i32 =
  reduce (+) 0 (map (\i -> (i * 7919) % divisor) (iota n))

entry wide (n: i32) (divisor: i64): i64 =
  reduce (+) 0i64 (map (\i -> (i64 i * 7919i64) % divisor) (iota n))
