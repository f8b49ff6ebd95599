#!/usr/bin/perl
# What a compiled program reads and prints, and its own options.
use strict;
use warnings;

use FindBin;
use lib "$FindBin::Bin/lib";
use Test::More;
use WeftTest;

my @types = qw(bool i8 i16 i32 i64 u8 u16 u32 u64 f32 f64);
write_file('echo.fut', join('', map { "entry $_\_0 (x: $_) = x\nentry $_\_1 (x: []$_) = x\n" } @types)
        . <<~'FUTHARK');
    entry i32_2 (x: [][]i32) = x
    entry i32_3 (x: [][][]i32) = x
    entry pair (a: i32, b: []f32) = (b, a)
    entry bump (xs: *[]i32) = let xs[0] = xs[0] + 1 in xs
    entry opaque_out (x: i32) = (x, {a = x, b = x}, x + 1)
    entry opaque_in (x: {a: i32, b: i32}) = #a x
    FUTHARK
my $sanitized = { env => { CFLAGS => '-O1 -fsanitize=address,undefined' } };
prints(weft($sanitized, qw(build --backend=seq -O0 echo.fut -o echo)), '', 'the program builds');

sub echo {
    my ($entry, $input, @arguments) = @_;
    return run({ input => $input }, with_sanitizers('./echo', '-e', $entry, @arguments));
}

sub binary {
    my ($type, $shape, $template, @elements) = @_;
    return pack("a C C a4 (q<)${\scalar @$shape} ($template)*",
        'b', 2, scalar @$shape, sprintf('%4s', $type), @$shape, @elements);
}

subtest 'text' => sub {
    prints(echo($_->[0], $_->[1]), "$_->[2]\n", "$_->[0]: $_->[1]" =~ s/\s+/ /gr) for (
        [bool_1 => '[true,false]', '[true, false]'],
        [i8_1 => '[-128, 127i8, +5]', '[-128i8, 127i8, 5i8]'],
        [i16_0 => '-32768', '-32768i16'],
        [i32_1 => '[1_000, 0x1F, -0x1_0i32, 010, 0b11, 0]',
            '[1000i32, 31i32, -16i32, 8i32, 3i32, 0i32]'],
        [i64_0 => '-9223372036854775808', '-9223372036854775808i64'],
        [u8_0 => '255u8', '255u8'],
        [u16_0 => '65535', '65535u16'],
        [u32_0 => '0xffffffff', '4294967295u32'],
        [u64_1 => '[18446744073709551615, 010]', '[18446744073709551615u64, 10u64]'],
        [f32_1 => '[2, 0.1, 1e-3f32, 0x1.8p1, 16777217]',
            '[2.0f32, 0.1f32, 0.001f32, 3.0f32, 16777216.0f32]'],
        [f64_1 => '[-0.0, 1_0.2_5, 1e16, 1.5E-7, 0.30000000000000004]',
            '[-0.0f64, 10.25f64, 1.0e16f64, 1.5e-7f64, 0.30000000000000004f64]'],
        [f32_1 => '[f32.nan, f32.inf, -f32.inf]', '[f32.nan, f32.inf, -f32.inf]'],
        [f64_1 => '[nanf64, -nanf64, inff64, -inff64]', '[f64.nan, f64.nan, f64.inf, -f64.inf]'],
        [i32_2 => "-- rows\n[[1,2],--one\r\n\t[3,4]] ignored", '[[1i32, 2i32], [3i32, 4i32]]'],
        [i32_3 => '[[[1],[2]],[[3],[4]]]', '[[[1i32], [2i32]], [[3i32], [4i32]]]'],
        [i32_1 => 'empty(i32)', 'empty(i32)'],
        [i32_1 => 'empty([0]i32)', 'empty(i32)'],
        [i32_1 => '[]', 'empty(i32)'],
        [i32_2 => 'empty( []i32 )', 'empty([]i32)'],
        [i32_2 => '[empty(i32), []]', 'empty([]i32)'],
        [pair => '1[2.5]', "[2.5f32]\n1i32"],
    );
    my $long = '[' . join(', ', map { "${_}i32" } -30000 .. 30000) . "]\n";
    ok(echo(i32_1 => $long)->{out} eq $long, 'an array that is longer than the buffers');
    like(echo(opaque_out => '1')->{out}, qr/\A1i32\n#<opaque .+>\n2i32\n\z/, 'an opaque result');
    fails(echo(opaque_in => '1 2'), 1, qr/cannot be read/, 'an opaque parameter');
};

subtest 'bad text' => sub {
    fails(echo($_->[0], $_->[1]), 1, qr/\A<stdin>:\Q$_->[2]: error: $_->[3]\E/, $_->[3]) for (
        [i32_0 => '', '1:1', 'expected i32, found the end of the input'],
        [i32_0 => "\n  2.5", '2:3', "expected i32, found '2.5'"],
        [i32_0 => '1i64', '1:1', "expected i32, found '1i64'"],
        [i32_0 => '09', '1:1', "expected i32, found '09'"],
        [i32_0 => '[1]', '1:1', "expected i32, found '['"],
        [i32_0 => "\xff", '1:1', 'expected i32, found the byte 0xff'],
        [i32_0 => 'bad', '1:1', "expected i32, found 'bad'"],
        [f64_0 => '1' x 5000, '1:1', "expected f64, found '111"],
        [f64_0 => '1e', '1:1', "expected f64, found '1e'"],
        [f64_0 => 'f32.inf', '1:1', "expected f64, found 'f32.inf'"],
        [bool_0 => '1', '1:1', "expected bool, found '1'"],
        [i8_0 => '128', '1:1', '128 is out of range for i8'],
        [u8_0 => '-1', '1:1', '-1 is out of range for u8'],
        [u64_0 => '18446744073709551616', '1:1', '18446744073709551616 is out of range for u64'],
        [f32_0 => '1e39', '1:1', '1e39 is out of range for f32'],
        [i32_1 => '[1 2]', '1:4', "expected ',' or ']', found '2'"],
        [i32_1 => '[1,', '1:4', 'expected i32, found the end of the input'],
        [i32_2 => '[1]', '1:2', "expected []i32, found '1'"],
        [i32_2 => "[[1, 2],\n [3]]", '2:2', 'irregular array: expected a row of length 2'],
        [i32_1 => 'empty(f32)', '1:7', "expected i32, found 'f32'"],
        [i32_1 => 'empty([]i32)', '1:1', 'expected an array of rank 1'],
        [i32_1 => 'empty([3]i32)', '1:1', 'an empty array needs a size of 0'],
    );
    fails(echo(pair => '1 x'), 1, qr/in input 2 of 'pair'/, 'the input is named');
};

subtest 'binary' => sub {
    prints(echo(u8_1 => '[1, 2]', '-b'), "b\2\1  u8\2\0\0\0\0\0\0\0\1\2\n", 'the layout');
    my $matrix = binary('i32', [2, 2], 'l<', 1, -2, 3, 4);
    prints(echo(i32_2 => " \n$matrix"), "[[1i32, -2i32], [3i32, 4i32]]\n", 'it is read');
    prints(echo(i32_2 => $matrix, '--binary-output'), "$matrix\n", 'and written');
    prints(echo(pair => '7 ' . binary('f32', [1], 'f<', 0.5)), "[0.5f32]\n7i32\n", 'after text');
    prints(echo(pair => binary('i32', [], 'l<', 7) . '[1]'), "[1.0f32]\n7i32\n", 'before text');
    prints(echo(i32_2 => 'empty([3][0]i32)', '-b'), binary('i32', [3, 0], 'l<') . "\n",
        'an empty array keeps its shape');
    fails(echo($_->[0], $_->[1]), 1, qr/\A<stdin>:1:1: error: .*\Q$_->[2]/, $_->[2]) for (
        [i32_2 => substr($matrix, 0, -1), 'ends inside a binary value'],
        [i32_2 => $matrix =~ s/\x02/\x01/r, 'found version 1'],
        [i32_1 => $matrix, 'expected []i32, found a binary value of type [][]i32'],
        [f32_0 => binary('f16', [], 'S<', 0), 'unknown element type'],
        [bool_0 => binary('bool', [], 'C', 2), 'expected 0 or 1'],
        [i32_1 => binary('i32', [-1], 'l<'), 'size is out of range'],
        [i32_2 => binary('i32', [1 << 40, 1 << 40], 'l<'), 'size is out of range'],
    );
};

subtest 'options' => sub {
    prints(echo(bump => '[1]', qw(-r 3 -t times)), "[2i32]\n", 'each run has fresh inputs');
    like(read_file('times'), qr/\A(\d+\n){3}\z/, 'and a time, but for the warm-up');
    echo(bump => '[1]', '--write-runtime-to=times');
    like(read_file('times'), qr/\A\d+\n\z/, 'one run by default');
    like(echo(bump => '[1]', '-D', '-r1')->{err}, qr/warm-up took.*\n.*run took/, '-D');
    like(echo(bump => '', '--help')->{out}, qr/--runs N.*^  bump \(.*\[\]i32\) -> /ms, '--help');
    fails(echo(absent => ''), 1, qr/no entry point 'absent'.*bump/s, 'an unknown entry point');
    fails(echo(bump => 'empty(i32)', qw(-r 2)), 1, qr/\Aecho\.fut:\d+:\d+: error: /, 'a failure');
    fails(echo(bump => '[1]', @$_), 2, qr/see --help/, "@$_ is wrong")
        for [qw(-r 0)], [qw(-r x)], ['-t'], ['--fast'], ['5'];
    fails(run({ env => { WEFT_THREADS => 'many' } }, with_sanitizers('./echo')), 2,
        qr/WEFT_THREADS/, 'a bad number of threads');
    fails(echo(bump => '[1]', qw(-t /dev/full)), 1, qr/cannot write \/dev\/full/, 'times are lost');
    fails(run({ input => '1', output => '/dev/full' }, with_sanitizers(qw(./echo -e i32_0))), 1,
        qr/cannot write to standard output/, 'results are lost');
};

done_testing;
