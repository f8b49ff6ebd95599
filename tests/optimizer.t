#!/usr/bin/perl
# What the whole pipeline promises: the same bits everywhere, no stored intermediates, and updates
# in place.
use strict;
use warnings;

use FindBin;
use lib "$FindBin::Bin/lib";
use Test::More;
use WeftTest;

sub optimized {
    my ($source) = @_;
    my $result = weft(qw(emit --to=ir --no-positions), write_file('program.fut', $source));
    is($result->{status}, 0, 'it compiles') or diag $result->{err};
    return $result->{out};
}

# Each of these sums rounds differently for every way of grouping it.
write_file('floats.fut', <<'END');
let main (n: i32) =
  let xs = map (\i -> f32.sin (f32 i) * f32.exp (f32 (i % 9)) + 0.1f32) (iota n)
  let sums = intrinsics.opaque (scan (+) 0f32 xs)
  let rows = map (\i -> reduce (+) 0f32 (map (\x -> x / f32 (i + 1)) xs[i:])) (iota 5)
  let kept = intrinsics.opaque (filter (\x -> x * x - 2f32 > 0f32) xs)
  let smooth = map (\a b -> a * 0.3f32 + b) xs (rotate 1 xs)
  in (reduce (+) 0f32 xs, sums[n / 2], sums[n - 1], rows, reduce (+) 0f32 kept,
      reduce (+) 0f32 smooth)
END
for my $length (1000, 400003) {
    my $expected = weft({ input => $length }, qw(run --backend=seq floats.fut));
    like($expected->{out}, qr/\A(?:.*f32\]?\n){6}\z/, "$length floats are summed");
    for my $setting (['pthread', 1], ['pthread', 2], ['pthread', 7], ['openmp', 3]) {
        my ($backend, $threads) = @$setting;
        prints(weft({ input => $length, env => { WEFT_THREADS => $threads } },
                'run', "--backend=$backend", 'floats.fut'),
            $expected->{out}, "to the same bits on $backend with $threads threads");
    }
    prints(weft({ input => $length, env => { CC => 'clang' } }, qw(run floats.fut)),
        $expected->{out}, 'and with clang');
}

unlike(optimized(<<'END'), qr/= alloc/, 'maps, a filter, a scan and a reduce store nothing');
let main (xs: []i32) =
  reduce i32.min 0 (scan (+) 0 (map (* 3) (filter (> 0) (map (\x -> x ^ 5) xs[1:]))))
END

my $product = optimized(<<'END');
let main [n][k][m] (a: [n][k]f32) (b: [k][m]f32): [n][m]f32 =
  map (\row -> map (\column -> reduce (+) 0f32 (map (*) row column)) (transpose b)) a
END
is(scalar(() = $product =~ /= alloc/g), 1, 'a matrix product allocates only its result');
like($product, qr/parallel.*load_lanes %b/s, 'and has threads and lanes');
unlike($product, qr/check_index/, 'and no bounds checks');

my $stencil = optimized(<<'END');
let main [n] (xs: [n]f64) = map (\i -> xs[(i - 1) % n] + xs[i32.min (i + 1) (n - 1)]) (iota n)
END
like($stencil, qr/load_lanes %xs, true/, 'a stencil is vectorized');
unlike($stencil, qr/check_index|<\d+ x i(32|64)>/, 'with no checks, and no vectors of indices');

my $mixed = optimized(<<'END');
let settle (x: f32) = loop x while x > 1f32 do x * 0.75f32
let main (xs: []f32) = reduce (+) 0f64 (map (\x -> f64 (settle x)) xs)
END
my $narrow = optimized("let main (xs: []f32) = map (* 2f32) xs\n");
is(($mixed =~ /<(\d+) x f32> = mul/)[0], ($narrow =~ /<(\d+) x f32> = mul/)[0] // 'any',
    'a wide sum takes no lanes from a narrow inner loop');

my $swaps = optimized(<<'END');
let main (n: i32) =
  loop a = replicate n (iota n) for i < n - 1 do
    let saved = copy a[i]
    let next = map (+ 1) a[i + 1]
    let a[i] = next
    let a[i + 1] = saved
    in a
END
like($swaps, qr/thaw unique/, 'rows are swapped in place');
unlike($swaps, qr/retain|thaw %/, 'with no count and no test');

done_testing;
