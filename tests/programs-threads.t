#!/usr/bin/perl
# Every Futhark test program, on the backends with threads. A warning is a failure.
use strict;
use warnings;

use FindBin;
use lib "$FindBin::Bin/lib";
use Test::More;
use WeftTest;

my %compilers = (pthread => 'clang', openmp => 'gcc');
for my $backend (sort keys %compilers) {
    my %env = (CC => $compilers{$backend}, CFLAGS => '-Wall -Wextra -Werror', WEFT_THREADS => 3);
    passes_weft_test($backend, { env => \%env }, "--backend=$backend", '--verify-each',
        program_folders());
}

done_testing;
