#!/usr/bin/perl
# Every Futhark test program, compiled by gcc for one thread. A warning is a failure.
use strict;
use warnings;

use FindBin;
use lib "$FindBin::Bin/lib";
use Test::More;
use WeftTest;

my $gcc = { env => { CC => 'gcc', CFLAGS => '-Wall -Wextra -Werror' } };
for my $level (qw(-O0 -O2)) {
    passes_weft_test($level, $gcc, '--backend=seq', $level, '--verify-each', program_folders());
}

done_testing;
