#!/usr/bin/perl
# The contract of wf_parallel, on each backend with threads, and under the sanitizers.
use strict;
use warnings;

use FindBin;
use lib "$FindBin::Bin/lib";
use Test::More;
use WeftTest;

my @builds = (
    ['pthread', qw(gcc -O2 -pthread)],
    ['pthread', qw(clang -O1 -pthread -fsanitize=thread)],
    ['pthread', qw(gcc -O1 -pthread), '-fsanitize=address,undefined'],
    ['pthread', qw(gcc -O1 -pthread -fsanitize=leak)],    # with spare blocks, unlike the last
    ['openmp', qw(gcc -O2 -fopenmp)],
    ['openmp', qw(clang -O2 -fopenmp)],
);

# The program prints how many threads took part in a loop, and a line for each broken promise.
sub uses_threads {
    my ($count, $env, $name, @wrapper) = @_;
    local $Test::Builder::Level = $Test::Builder::Level + 1;
    prints(run({ env => $env }, with_sanitizers(@wrapper, './contract', $count)),
        "$count threads\n", $name);
}

for (@builds) {
    my ($backend, @compiler) = @$_;
    my @sources = map { "$ROOT/backends/runtime/$_.c" } qw(core shared_loop), "parallel_$backend";
    unlink 'contract';
    prints(run(@compiler, "-I$ROOT", "$ROOT/tests/runtime/parallel_contract.c", @sources,
            qw(-o contract)), '', "$backend builds with @compiler");
    uses_threads($_, { WEFT_THREADS => $_, OMP_NUM_THREADS => 4 }, "WEFT_THREADS=$_") for 1, 2, 5;
    if ($backend eq 'openmp') {
        uses_threads(3, { OMP_NUM_THREADS => 3 }, 'OMP_NUM_THREADS is the default');
    } else {
        my ($processor) = read_file('/proc/self/status') =~ /^Cpus_allowed_list:\s*(\d+)/m;
        uses_threads(1, {}, 'the default is the processors allowed', 'taskset', '-c', $processor);
    }
}

done_testing;
