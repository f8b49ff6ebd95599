#!/usr/bin/perl
# The self-contained C of every Futhark test program is free of warnings, and builds alone.
use strict;
use warnings;

use FindBin;
use lib "$FindBin::Bin/lib";
use Test::More;
use WeftTest;

my @warnings = qw(-Wall -Wextra -Werror);
my %flags = (native => ['-march=native'], portable => [qw(-std=c99 -pedantic)]);

# The programs-*.t tests add the warnings that only an optimizing compiler finds.
my @programs = grep { weft('check', $_)->{status} != 1 } files_under(qr/\.fut$/, program_folders());
ok(@programs > 0, 'there are programs');
for my $program (@programs) {
    my $name = $program =~ s/^\Q$ROOT\E\///r;
    for my $target (sort keys %flags) {
        is(weft('emit', "--target=$target", $program, '-o', 'program.c')->{status}, 0,
            "$name: $target C is emitted");
        for my $compiler (qw(gcc clang)) {
            prints(run($compiler, @{ $flags{$target} }, @warnings, qw(-fsyntax-only program.c)), '',
                "$name: $target C pleases $compiler");
        }
    }
}

write_file('sum.fut', "let main (n: i32) = reduce (+) 0i64 (map (\\i -> i64 i) (iota n))\n");
my %backend_flags = (seq => [], pthread => ['-pthread'], openmp => ['-fopenmp']);
for my $backend (sort keys %backend_flags) {
    weft('emit', "--backend=$backend", qw(--target=portable sum.fut -o sum.c));
    for my $compiler (qw(gcc clang)) {
        unlink 'sum';
        prints(run($compiler, '-O2', @{ $flags{portable} }, @warnings,
                @{ $backend_flags{$backend} }, qw(sum.c -lm -o sum)),
            '', "$compiler builds the $backend backend's C alone");
        prints(run({ input => '1000000' }, './sum'), "499999500000i64\n", 'and it runs');
    }
}

# The program's own names must never meet the runtime's.
weft(qw(emit --backend=pthread sum.fut -o sum.c));
my ($runtime) = read_file('sum.c') =~ /(.*)^\/\* The program\./ms;
write_file('runtime.c', $runtime);
run(qw(gcc -march=native -c runtime.c));
my @symbols = run(qw(nm --defined-only runtime.o))->{out} =~ /^\S+ \S (\w+)$/mg;
my @macros = $runtime =~ /^#define (\w+)/mg;
ok(@symbols > 0 && @macros > 0, 'the runtime defines names');
is_deeply([grep { !/^(wf_|WF_|_GNU_SOURCE$)/ } @symbols, @macros], [], 'and all have its prefix');

done_testing;
