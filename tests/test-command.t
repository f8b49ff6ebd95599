#!/usr/bin/perl
# `weft test`: it passes what it should, and fails what it should.
use strict;
use warnings;

use FindBin;
use lib "$FindBin::Bin/lib";
use Test::More;
use WeftTest;

my $program = <<'FUTHARK';
let main (x: i32) = 10 / x
entry two (x: i32) = (x, x)
entry reals (xs: []f64) = xs
entry bytes (xs: [][]i8) = xs
entry hidden (x: i32) = {a = x, b = x}
FUTHARK

sub test_block {
    my ($block, $code, @options) = @_;
    write_file('case/case.fut', "-- Prose, with input { 1 }.\n-- ==\n" . ($block =~ s/^/-- /mgr)
            . "\n\n" . ($code // $program));
    return weft(qw(test --backend=interp), @options, 'case/case.fut');
}

sub passes {
    my ($block, $code) = @_;
    local $Test::Builder::Level = $Test::Builder::Level + 1;
    my $result = test_block($block, $code);
    ok($result->{status} == 0 && $result->{out} =~ /\A(ok \d+ - [^#\n]*\n)+1\.\.\d+\n\z/,
        'passes: ' . $block =~ s/\n/ /gr) or diag explain $result;
}

sub is_caught {
    my ($block, $reason, $code) = @_;
    local $Test::Builder::Level = $Test::Builder::Level + 1;
    my $result = test_block($block, $code);
    ok($result->{status} == 1 && $result->{out} =~ /\Anot ok 1 - .*\n# .*\Q$reason/,
        'fails: ' . $block =~ s/\n/ /gr) or diag explain $result;
}

write_file('case/two.in', '2');
write_file('case/five.out', "b\2\0 i32\5\0\0\0");
passes($_) for (
    'input { 2 } output { 5 }',
    "tags { no_opencl }\nnobench input {\n2 }\noutput {5i32}\ninput { 1 }\nstructure gpu { Map 1 }",
    'input @ two.in output @ five.out',
    'input { 0 } error:',
    'input { 0 } error: case\.fut:[0-9]+:.*(zero|0)',
    "entry: two\ninput { 1 } output { 1 1 }",
    'entry: reals input { [1000, 1] } output { [1000.0, 2.9] }',
    'entry: reals input { [0, f64.nan, f64.inf] } output { [0.0019, f64.nan, f64.inf] }',
    'entry: bytes input { [[-1]] } output { [[255i8]] }',
    'entry: bytes input { empty([2][0]i8) } output { empty([]i8) }',
    'structure { Map 1 }',
);
passes('error: missing', "let main = missing\n");

is_caught(@$_) for (
    ['input { 2 } output { 6 }', 'expected 6i32, found 5i32'],
    ['input { 2 } output { 5i64 }', 'its type is i32'],
    ['input { 2 } output { 5 5 }', 'expects more results'],
    ['entry: two input { 2 } output { 2 }', 'more results than the test expects'],
    ['entry: reals input { [1] } output { [1] }', 'its type is []f64'],
    ['entry: reals input { [1000, 1] } output { [1000.0, 3.1] }', 'at [1], found 1.0f64'],
    ['entry: reals input { [0, f64.inf] } output { [0.003, f64.inf] }', 'at [0]'],
    ['entry: reals input { [f64.nan] } output { [1.0] }', 'found f64.nan'],
    ['entry: bytes input { [[1, 2]] } output { [[1i8], [2i8]] }', 'shape [2][1], found [1][2]'],
    ['entry: bytes input { empty([2][0]i8) } output { empty([3][0]i8) }', 'shape [3][0]'],
    ['entry: hidden input { 1 } output { 1 }', 'opaque'],
    ['input { 0 }', 'failed with status 1'],
    ['input { 1 } error:', 'but the program succeeded'],
    ['input { 0 } error: bounds', "an error that matches 'bounds'"],
    ['input { 0 } error: (', 'bad pattern'],
    ['input @ absent', "cannot read 'case/absent'"],
    ['error:', 'but the program compiled'],
    ['error: elsewhere', "an error that matches 'elsewhere'", "let main = missing\n"],
    ['input { 1 }', 'case.fut:5:12: error', "let main = missing\n"],
    ['input { 1 } outptu { 2 }', "3:16: error: expected 'input' in the test block, found 'outptu'"],
    ['input { 1', "3:13: error: expected '}', found the end of the test block"],
);

like(test_block('tags { disable } input { 1 }', 'nonsense')->{out}, qr/^ok 1 .* # SKIP disabled/,
    'a disabled file is skipped');
my $heavy = 'compiled input { 2 } output { 6 }';
like(test_block($heavy)->{out}, qr/^ok 1 .* # SKIP/, 'the interpreter skips heavy runs');
like(test_block($heavy, undef, '--backend=seq')->{out}, qr/^not ok 1/, 'other backends do not');

write_file('folder/b/second # TODO.fut', "let main = 1\n");
write_file('folder/notes.txt', 'no program');
write_file('folder/a.fut', "-- ==\n-- entry: two\n-- input { 1 }\n-- input { 2 }\n\n"
        . "-- ==\n-- input { 5 } output { 2 }\n$program");
my $spy = write_script('spy', qq{echo call >> "$SCRATCH/calls"\nexec ${\($ENV{CC} // 'cc')} "\$@"});
prints(weft({ env => { CC => $spy } }, qw(test folder)), <<'TAP', 'a folder');
ok 1 - folder/a.fut:3 two
ok 2 - folder/a.fut:4 two
ok 3 - folder/a.fut:7 main
ok 4 - folder/b/second \# TODO.fut compiles
1..4
TAP
is(read_file('calls') =~ tr/\n//, 3, 'the runtime and each file are compiled once');
mkdir 'empty';
fails(weft(qw(test empty)), 1, qr/no \.fut files/, 'having nothing to test is a failure');
is(weft(qw(test absent.fut))->{status}, 1, 'and so is a missing file');

done_testing;
