#!/usr/bin/perl
# Every Futhark test program, checked for bad accesses, undefined behaviour and leaks.
use strict;
use warnings;

use FindBin;
use lib "$FindBin::Bin/lib";
use Test::More;
use WeftTest;

my %how = (
    wrapper => [with_sanitizers()],
    env => {
        CC => 'gcc',
        CFLAGS => '-O1 -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all',
        WEFT_THREADS => 3,
    },
);
passes_weft_test('sanitized', \%how, '--backend=pthread', program_folders());

done_testing;
