#!/usr/bin/perl
# Every arithmetic op, on every type and each pair of its edge values: generated C must print what
# the interpreter does, as scalars and as vectors, with and without the processor's own instructions.
use strict;
use warnings;

use FindBin;
use lib "$FindBin::Bin/lib";
use Test::More;
use WeftTest;

my @SIGNED = qw(i8 i16 i32 i64);
my @UNSIGNED = qw(u8 u16 u32 u64);
my @FLOATS = qw(f32 f64);
my @TYPES = ('bool', @SIGNED, @UNSIGNED, @FLOATS);

sub bits {
    my ($type) = @_;
    return $type =~ /(\d+)/ ? $1 : 8;
}

# Sixteen of each, so that their pairs fill whole vectors.
sub edge_values {
    my ($type) = @_;
    my $bits = bits($type);
    return (qw(true false)) x 8 if $type eq 'bool';
    return (qw(0.0 -0.0 1 -1 0.5 -2.5 1.5 300.75 -1e-30 2147483648 -2147483649 5e9 1e19),
        "$type.inf", "-$type.inf", "$type.nan") if $type =~ /f/;
    my $highest = ~0 >> (64 - $bits + ($type =~ /i/ ? 1 : 0));
    my @common = (0, 1, 2, 3, 7, $bits - 1, $bits, 100, $highest - 1, $highest);
    return (@common, -1, -2, -7, -100, -$highest, -$highest - 1) if $type =~ /i/;
    return (@common, 5, 127, 128, 200, $highest >> 1, ($highest >> 1) + 1);
}

# Each is a result type and an op on %x and %y, and on %three, a constant.
sub operations {
    my ($type) = @_;
    my @binary = $type eq 'bool' ? qw(and or xor)
        : $type =~ /f/ ? qw(add sub mul div rem min max)
        : qw(add sub mul div rem floor_div floor_mod pow min max and or xor shl shr);
    my @unary = $type eq 'bool' ? 'not'
        : $type =~ /f/ ? qw(neg abs sqrt floor ceil trunc round) : qw(neg abs not);
    my @operations = (
        (map { [$type, "$_ %x, %y"], [$type, "$_ %x, %three"] } @binary),
        (map { [$type, "$_ %x"] } @unary),
        (map { ['bool', "$_ %x, %y"] } qw(eq ne lt le)),
        (map { [$_, 'convert %x'] } grep { $_ ne $type } @TYPES),
        [$type, 'select %less, %x, %y'],
    );
    push @operations, [$type, 'fma %x, %y, %three'] if $type =~ /f/;
    push @operations, map { [$_, 'bitcast %x'] }
        grep { $type ne 'bool' && $_ ne 'bool' && $_ ne $type && bits($_) == bits($type) } @TYPES;
    return @operations;
}

sub function_text {
    my ($type, $lanes) = @_;
    my @operations = operations($type);
    my $shaped = sub { $lanes > 1 ? "<$lanes x $_[0]>" : $_[0] };
    my $three = $type eq 'bool' ? 'true' : "3$type";
    my ($read, $write) = $lanes > 1 ? ('load_lanes %s, true', 'store_lanes %s, true')
                                    : ('index %s', 'store %s');
    my (@before, @inside, @after);
    for my $number (0 .. $#operations) {
        my ($result, $operation) = @{ $operations[$number] };
        $operation =~ s/%three/$three/ if $lanes == 1;
        push @before, "%out$number: buffer<1 x $result> = alloc %n";
        push @inside, "%z$number: " . $shaped->($result) . " = $operation",
            sprintf($write, "%out$number") . ", %z$number, %i";
        push @after, "%all$number: array<1 x $result> = freeze %out$number";
    }
    my $lane_type = $shaped->($type);
    my $results = join ', ', map { "array<1 x $_->[0]>" } @operations;
    return join "\n",
        "function \@${type}_by_$lanes(%xs: array<1 x $type>, %ys: array<1 x $type>) -> ($results) entry {",
        '%n: i64 = dim[0] %xs', "%blocks: i64 = div %n, ${lanes}i64", @before,
        'for 0i64, %blocks (%block: i64) {', "%i: i64 = mul %block, ${lanes}i64",
        (map { "%$_: $lane_type = " . sprintf($read, "%${_}s") . ', %i' } qw(x y)),
        $lanes > 1 ? "%three: $lane_type = splat $three" : (),
        '%less: ' . $shaped->('bool') . ' = lt %x, %y', @inside, 'yield', '}', @after,
        'yield ' . join(', ', map { "%all$_" } 0 .. $#operations), "}\n";
}

sub pairs_text {
    my @values = edge_values(@_);
    my $left = join ', ', map { ($_) x @values } @values;
    my $right = join ', ', (@values) x @values;
    return "[$left] [$right]";
}

# Lane counts that make a float fill a register of each width, and more than one.
my %BUILDS = (
    'scalars, gcc' => [1, 'gcc', '-O1 -fsanitize=undefined,float-cast-overflow'],
    'scalars, clang' => [1, 'clang', '-O2'],
    'plain vectors, gcc' => [2, 'gcc', '-O1'],
    'native vectors of 4, clang' => [4, 'clang', '-O1 -march=native'],
    'vectors wider than a register, gcc' => [16, 'gcc', '-O0 -march=native'],
    'native vectors of 8, gcc' => [8, 'gcc', '-O1 -march=native'],
);
for my $label (sort keys %BUILDS) {
    my ($lanes, $compiler, $flags) = @{ $BUILDS{$label} };
    my $name = "${compiler}_$lanes";
    write_file("$name.wir", join "\n", 'weft 1', map { function_text($_, $lanes) } @TYPES);
    prints(weft(qw(emit --to=c --backend=seq -O0), "$name.wir", '-o', "$name.c"), '', "$label: emits");
    prints(run($compiler, split(' ', $flags), qw(-Wall -Wextra -Werror), "$name.c", '-lm', '-o', $name),
        '', "$label: compiles");
    for my $type (@TYPES) {
        my $how = { input => pairs_text($type) };
        my @entry = ('-e', "${type}_by_$lanes");
        my @expected = split /\n/, weft($how, qw(run --backend=interp -O0), "$name.wir", '--', @entry)->{out};
        my $got = run($how, "./$name", @entry);
        my @lines = split /\n/, $got->{out};
        my @operations = operations($type);
        my @wrong = grep { !defined $lines[$_] || $lines[$_] ne $expected[$_] } 0 .. $#operations;
        is_deeply([map { "@{ $operations[$_] }" } @wrong], [], "$label: $type") or diag $got->{err};
    }
}
done_testing;
