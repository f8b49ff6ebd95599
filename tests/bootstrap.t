#!/usr/bin/perl
# tools/bootstrap installs what is missing, and only that. It runs here among mock programs.
use strict;
use warnings;

use FindBin;
use lib "$FindBin::Bin/lib";
use Test::More;
use WeftTest;

my $log = "$SCRATCH/log";
write_file('tools/bootstrap', read_file("$ROOT/tools/bootstrap"));

# Runs `bootstrap test` where only these programs exist, and where the compilers lack xxHash.
sub bootstrap_with {
    my ($user, @programs) = @_;
    run(qw(rm -rf bin));
    write_file($log, '');
    write_script("bin/$_", qq{echo "$_ \$*" >> "$log"}) for @programs;
    write_script("bin/$_", 'case "$*" in *xxhash*) exit 1; esac') for qw(cc gcc clang);
    write_script('bin/id', "echo $user");
    write_script('bin/getconf', 'echo 2');
    symlink run('sh', '-c', "command -v $_")->{out} =~ s/\n//r, "bin/$_" for qw(dirname mkdir rm cat);
    return run({ env => { PATH => "$SCRATCH/bin", CC => undef } }, qw(/bin/sh tools/bootstrap test));
}

my @present = qw(make prove clang-format python3 xmllint dot chromium xml2-config);
is(bootstrap_with(0, @present, 'apt-get')->{status}, 0, 'root');
is(read_file($log) =~ s/^prove.*\n//mr, <<'LOG', 'installs two packages, builds and tests');
apt-get update -q
apt-get install -q -y --no-install-recommends clang-tidy
apt-get install -q -y --no-install-recommends libxxhash-dev
make -s -j2
make -s test
LOG

bootstrap_with(1000, @present, qw(apt-get sudo));
like(read_file($log), qr/^sudo .*apt-get install .*clang-tidy$/m, 'another user goes through sudo');

fails(bootstrap_with(0, @present), 1, qr/^  clang-tidy libxxhash-dev$/m,
    'without apt it names the packages');
unlike(read_file($log), qr/make/, 'and stops');
fails(run(qw(/bin/sh tools/bootstrap)), 2, qr/Usage/, 'it needs a goal');

done_testing;
