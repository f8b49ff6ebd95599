#!/usr/bin/perl
# Code depends only on ir/ and its own folder. driver/, tools/ and tests/ join the rest.
use strict;
use warnings;

use FindBin;
use lib "$FindBin::Bin/lib";
use Test::More;
use WeftTest;

use Cwd qw(abs_path);
use File::Basename qw(dirname);

# Where the compiler would find an include, from the root; nothing for a system header.
sub resolve {
    my ($file, $include) = @_;
    my ($found) = grep { -f } map { "$_/$include" } dirname("$ROOT/$file"), $ROOT,
        "$ROOT/ir/include";
    return $found ? abs_path($found) =~ s/^\Q$ROOT\E\///r : ();
}

sub may_include {
    my ($file, $header) = @_;
    # The runtime is pasted into programs, and a dialect knows no other.
    return $header =~ m{^backends/runtime/} if $file =~ m{^backends/runtime/};
    return 1 if $header =~ m{^ir/};
    return 1 if $file =~ m{^frontends/} && $header =~ m{^frontends/common/};
    my ($own_folder) = $file =~ m{^(frontends/[^/]+/|[^/]+/)};
    return index($header, $own_folder) == 0;
}

ok(!may_include(@$_), "$_->[0] could not include $_->[1]") for (
    ['passes/fuse.c', 'frontends/futhark/ast.h'],
    ['passes/fuse.c', 'backends/backend.h'],
    ['ir/op.c', 'passes/pipeline.h'],
    ['frontends/common/scope.c', 'frontends/futhark/ast.h'],
    ['backends/runtime/core.c', 'ir/arena.h'],
);

for my $folder (qw(ir frontends passes backends)) {
    my @files = map { s/^\Q$ROOT\E\///r } files_under(qr/\.(c|h|def)$/, "$ROOT/$folder");
    my @edges = map {
        my $file = $_;
        map { [$file, $_] }
            map { resolve($file, $_) } read_file("$ROOT/$file") =~ /^\s*#\s*include\s*["<](.+?)[">]/mg;
    } @files;
    ok(@edges > 0, "$folder/ has includes");
    is_deeply([map { "$_->[0] includes $_->[1]" } grep { !may_include(@$_) } @edges], [],
        "$folder/ keeps to its layer");
}

done_testing;
