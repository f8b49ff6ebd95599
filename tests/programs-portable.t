#!/usr/bin/perl
# Every Futhark test program, as plain C99. A warning is a failure.
use strict;
use warnings;

use FindBin;
use lib "$FindBin::Bin/lib";
use Test::More;
use WeftTest;

my %env = (CC => 'gcc', CFLAGS => '-pedantic -Wall -Wextra -Werror');
passes_weft_test('portable', { env => \%env }, qw(--backend=seq --target=portable --verify-each),
    program_folders());

done_testing;
