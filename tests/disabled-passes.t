#!/usr/bin/perl
# No answer depends on any one optimizing pass.
use strict;
use warnings;

use FindBin;
use lib "$FindBin::Bin/lib";
use Test::More;
use WeftTest;

my (%optional, %required);
for (split /\n/, weft('passes')->{out}) {
    my ($name) = /^(\S+)/;
    (/\(required\)$/ ? \%required : \%optional)->{$name} = 1;
}
ok($optional{fuse} && $required{bufferize}, 'the passes are listed');

# A program that has no runs never meets the passes.
my @programs = grep { read_file($_) =~ /^--.*\binput\b/m } files_under(qr/\.fut$/, program_folders());
for my $pass (sort keys %optional) {
    my $result = weft(qw(test --backend=interp --verify-each), "--disable-pass=^$pass\$", @programs);
    is($result->{status}, 0, "every program gives its answer without $pass")
        or diag grep({ !/^ok/ } split /^/, $result->{out}), $result->{err};
}
for my $pass (sort keys %required) {
    fails(weft('emit', "--disable-pass=^$pass\$", $programs[0]), 2, qr/'$pass', which is required/,
        "$pass cannot be disabled");
}

done_testing;
