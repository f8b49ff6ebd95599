#!/usr/bin/perl
# Every Futhark test program, in the interpreter: as the frontend leaves it, and after the passes.
use strict;
use warnings;

use FindBin;
use lib "$FindBin::Bin/lib";
use Test::More;
use WeftTest;

my @options = qw(--backend=interp --verify-each);
passes_weft_test('no passes', {}, @options, '--passes=', program_folders());
passes_weft_test('-O2', {}, @options, '-O2', program_folders());

done_testing;
