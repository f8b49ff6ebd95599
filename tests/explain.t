#!/usr/bin/perl
# `weft explain` and `weft run --profile`.
use strict;
use warnings;

use FindBin;
use lib "$FindBin::Bin/lib";
use Test::More;
use WeftTest;

use JSON::PP qw(decode_json);

sub explanation {
    my ($source, @options) = @_;
    my $result = weft('explain', @options, write_file('p.fut', $source));
    is($result->{status}, 0, 'it explains') or diag $result->{err};
    return $result->{out};
}

my $sum = <<'END';
let main (xs: []f32) =
  let squares = map (\x -> x * x) xs
  in reduce (+) 0f32 squares
END
my $text = explanation($sum);
like($text, qr/^p\.fut:2: let squares = .*\n  \+ 2:17 +fused: `squares` is never stored.* 3:6 /m,
    'a fused array is shown under its line');
like($text, qr/^  \+ 3:6 +vectorized: \d+ iterations.*\n  \+ 3:6 +parallel/m, 'with lanes and threads');
unlike($text, qr/^  - /m, 'the loops made for left-over iterations are not complained of');
unlike(explanation($sum, '--backend=seq'), qr/parallel/, 'threads go unmentioned without them');
unlike(explanation($sum, '--target=portable'), qr/vectorized/, 'and lanes without them');
like(explanation($sum, '-O0'), qr/\. 2:17 +allocates `squares`, once/, 'unfused, it is allocated');

my %declined = (
    "loop total = 0f32 for x in xs do total * 0.5f32 + x"
        => qr/not vectorized: each iteration needs `total`.*\n.*not parallel: each iteration needs `total`/,
    "reduce (\\a b -> if b == 0f32 then a else b) 0f32 xs" => qr/not vectorized: .* not known to commute/,
    "let es = map f32.exp xs in map (\\x -> reduce (+) x es) xs" => qr/not fused: `es` .* many times/,
    "let es = map f32.exp xs in (es, reduce (+) 0f32 es)" => qr/not fused: `es` .* as a whole/,
    "let ys = map (\\x -> xs[i32 x]) xs in ys[0]"
        => qr/not fused: `ys` .* may fail(?s:.*)checks an index, inside a loop/,
    "map (\\x -> (intrinsics.opaque [x, x])[0]) xs" => qr/not vectorized: each iteration makes.* at 2:/,
    "map (\\i -> xs[i]) [0..<3]" => qr/not vectorized: it is too short(?s:.*)not parallel: it is too short/,
);
for my $body (sort keys %declined) {
    like(explanation("let main (xs: []f32) =\n  $body\n"), $declined{$body}, $body);
}
like(explanation("let main (x: i32) = x\n"), qr/^No loops/, 'there may be nothing to say');
fails(weft('explain', write_file('bad.fut', "let main = y\n")), 1, qr/bad\.fut:1:12: error/,
    'an error in the program is reported');

my $odd_name = q{a "b" \ <c>.fut};
my $json = decode_json(weft(qw(explain --json), write_file($odd_name, $sum))->{out});
is($json->{version}, 1, 'the JSON has a version');
my ($fused) = grep { ($_->{pass} // '') eq 'fuse' } @{ $json->{remarks} };
is_deeply([@$fused{qw(position kind)}], [{ file => $odd_name, line => 2, column => 17 }, 'applied'],
    'and the remarks');

# Time is only sampled, so this asks no more than that the loop with nearly all the work is seen.
write_file('hot.fut', <<'END');
let main (n: i32) =
  let seeds = intrinsics.opaque (map (\i -> u64 i) (iota 1000))
  let mixed = loop x = seeds[7] for _i < n do (x ^ (x >> 9u64)) * 6364136223846793005u64 + 1u64
  let sums = map (\i -> reduce (+) 0 (intrinsics.opaque (replicate 10 i))) (iota 50)
  in (mixed, sums)
END
my $plain = weft({ input => 200000000 }, qw(run hot.fut));
my $profiled = weft({ input => 200000000 }, qw(run --profile hot.fut));
is_deeply([@$profiled{qw(status out)}, $plain->{err}], [0, $plain->{out}, ''],
    'a profile changes no result, and is not cached for a plain run');
like($profiled->{err}, qr/ loop\n *[\d.]+% +\d+ +0 +0  hot\.fut:3:15  let mixed = /, 'the hot loop is first');
like($profiled->{err}, qr/ 1 +8000  hot\.fut:2:\d+ /, 'one allocation is counted, with its bytes');
like($profiled->{err}, qr/ 50 +2000  hot\.fut:4:\d+ /, 'and so are those in a loop');
fails(weft(qw(run --profile --backend=interp hot.fut)), 2, qr/--profile/, 'the interpreter has none');

done_testing;
