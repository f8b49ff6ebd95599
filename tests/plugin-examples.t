#!/usr/bin/perl
# The passes in tools/examples/ have their effect, and change no answer.
use strict;
use warnings;

use FindBin;
use lib "$FindBin::Bin/lib";
use Test::More;
use WeftTest;

use File::Basename qw(dirname);
use Math::BigInt;

my $plugins = dirname($WEFT) . '/../plugins';
my $division = "--plugin=$plugins/invariant_division.so";
my @divisions = qw(div rem floor_div floor_mod);

# Each kind of division of each number by each number.
sub write_divisions {
    my ($type) = @_;
    my $tables = join ', ', ("array<2 x $type>") x @divisions;
    my $rows = join ', ', map { "%row_$_: array<1 x $type>" } @divisions;
    my $all = join ', ', map { "%all_$_: array<2 x $type>" } @divisions;
    my $ops = join '', map { "%$_: $type = $_ %x, %d\n" } @divisions;
    my $names = sub { join ', ', map { "%$_[0]$_" } @divisions };
    return write_file("$type.wir", <<END);
weft 1
function \@main(%xs: array<1 x $type>) -> ($tables) entry {
  %n: i64 = dim[0] %xs
  $all = generate %n, %n, %n, %n, %n (%i: i64) {
    %d: $type = index %xs, %i
    $rows = generate %n (%j: i64) {
      %x: $type = index %xs, %j
      $ops
      yield @{[ $names->('') ]}
    }
    yield @{[ $names->('row_') ]}
  }
  yield @{[ $names->('all_') ]}
}
END
}

# Every number of 8 bits; of more, those round powers of two, the extremes, and some in between.
sub operands {
    my ($type) = @_;
    my ($letter, $bits) = $type =~ /(.)(\d+)/;
    my $size = Math::BigInt->new(2)**$bits;
    my @numbers = map { Math::BigInt->new($_) } $bits == 8 ? 0 .. 255 : (0 .. 7, 10, 641);
    if ($bits > 8) {
        push @numbers, map { my $power = Math::BigInt->new(2)**$_; map { $power + $_ } -1 .. 1 }
            4, $bits / 2 - 1, $bits / 2, $bits - 2, $bits - 1;
        push @numbers, map { $size / $_ } 3, 5, 7, 1000;
        push @numbers, map { Math::BigInt->new(7)**(40 + $_) % $size >> $_ * $bits / 16 } 0 .. 12;
        push @numbers, map { -$_ % $size } @numbers;
    }
    return '[' . join(',', map { ($letter eq 'i' && $_ >= $size / 2 ? $_ - $size : $_) . $type } @numbers) . ']';
}

subtest 'invariant-division' => sub {
    for my $type (qw(i8 u8 i16 u16 i32 u32 i64 u64)) {
        my ($file, $input) = (write_divisions($type), { input => operands($type) });
        my $expected = weft($input, qw(run --backend=interp), $file);
        is($expected->{status}, 0, "$type runs") or diag $expected->{err};
        my $ir = weft(qw(emit --to=ir --passes=invariant-division), $division, $file)->{out};
        ok($ir =~ /%multiplier/ && $ir !~ /(div|rem|mod) %x/, 'its divisions are gone');
        for my $backend ('interp', $type =~ /i32|64/ ? 'seq' : ()) {
            my $found = weft($input, 'run', "--backend=$backend", $division, $file);
            ok($found->{out} eq $expected->{out}, "and on $backend it gives the same answers");
        }
    }
    like(weft('explain', $division, 'i32.wir')->{out}, qr/is now a multiplication/, 'it says so');
    like(weft('explain', $division, '--pass-option=invariant-division.widest=32', 'i64.wir')->{out},
        qr/wider than the option/, 'or why not');
    like(weft('explain', $division, qw(--target=portable i32.wir))->{out}, qr/without SIMD/, 'no lanes');
    write_file('varying.fut', 'let main (xs: []i32) (ys: []i32) = map (\x y -> x / y + x / 7) xs ys');
    prints(weft('emit', $division, 'varying.fut'), weft(qw(emit varying.fut))->{out},
        'other divisors are left');
};

subtest 'trap-nan' => sub {
    write_file('roots.fut', <<'END');
let main (xs: []f64) (d: f64): []f64 =
  map (\x -> let r = if x > 100.0 then f64.sqrt (-d) else f64.sqrt x
             in r / d) xs
END
    for my $backend (qw(interp seq)) {
        my $run = sub {
            weft({ input => shift }, 'run', "--backend=$backend", "--plugin=$plugins/trap_nan.so", @_,
                'roots.fut');
        };
        prints($run->('[4.0, 16.0] 2.0'), "[1.0f64, 2.0f64]\n", "$backend: a branch not taken");
        fails($run->('[4.0, -1.0] 2.0'), 1, qr/^roots.fut:2:\d+: error: `sqrt` made a NaN/, 'a root');
        fails($run->('[0.0, -1.0] 0.0'), 1, qr/^roots.fut:3:\d+: error: `div` made a NaN/, 'the first');
        is($run->('[f64.nan, 1.0] 0.0')->{status}, 0, 'a NaN that is passed on, and an infinity');
        fails($run->('[1.0] 0.0', '--pass-option=trap-nan.infinities=yes'), 1,
            qr/`div` made an infinity/, 'unless that is asked for');
    }
};

subtest 'limit_loops' => sub {
    write_file('steps.fut', <<'END');
let steps (n: i32): i32 =
  let (_, count) = loop (x, count) = (n, 0) while x != 1 do
    (if x % 2 == 0 then x / 2 else 3 * x + 1, count + 1)
  in count
let main (ns: []i32): []i32 = map steps ns
END
    my $run = sub {
        weft({ input => shift }, qw(run --backend=interp steps.fut),
            "--pass-command=$ROOT/tools/examples/limit_loops.py", "--pass-option=limit_loops.limit=@_");
    };
    prints($run->('[1, 6, 27]', 111), "[0i32, 8i32, 111i32]\n", 'at the limit');
    fails($run->('[27]', 110), 1, qr/^steps.fut:2:\d+: error: this loop has run more than 110/, 'over it');
    fails($run->('[0]', 1000), 1, qr/more than 1000 times/, 'a loop without end');
    fails($run->('[1]', -1), 1, qr/expected a limit.*failed with status 2/s, 'a bad limit');
};

done_testing;
