#!/usr/bin/perl
# Every test program survives being saved as IR, in both forms, before and after the pipeline.
# A program is any file under tests/ or docs/examples/ that weft accepts, so a new dialect's join in.
use strict;
use warnings;

use FindBin;
use lib "$FindBin::Bin/lib";
use Test::More;
use WeftTest;

my %STAGES = (before => '--passes=', after => '-O2');
my @INTERPRET = qw(run --backend=interp);
my $RUNS_OF_EACH_KIND = 2;
my $COMPILE_EVERY = 25;

# The runs that its comments ask for, as `input { ... }` or `input: ...`, each after its `entry:`.
# A few that succeed and a few that fail are enough, since the IR is compared byte for byte too.
sub runs_of {
    my ($path) = @_;
    my $text = read_file($path) =~ s{^[ \t]*(?:--|//)}{}mgr;
    my ($entry, @runs, %count) = ('main');
    while ($text =~ /^[ ](==)$ | \bentry:[ ]*(\S+) | (compiled\s+(?:nobench\s+)?)?
                     \binput(?:\s*\{([^}]*)\}|:(.*)) \s*(error|failure)?/mgx) {
        if ($1 || defined $2) {
            $entry = $2 // 'main';
        } elsif (!$3 && $count{ $6 // 'output' }++ < $RUNS_OF_EACH_KIND) {
            push @runs, { entry => $entry, input => $4 // $5 };
        }
    }
    return @runs ? @runs : { entry => 'main', input => '' };
}

# An error with no position is headed by the file's name, which is bound to differ.
sub answer {
    my ($run, $path, @command) = @_;
    my $result = weft({ input => $run->{input} }, @command, $path, '--', '-e', $run->{entry});
    $result->{err} =~ s/^\Q$path\E: error/error/mg;
    # Only the source has warnings, which come first.
    $result->{err} =~ s/^.*: (?:warning|note): .*\n(?:  .*\n  \s*\^\n)?//mg;
    return $result;
}

my $folders = qr{^\Q$ROOT\E/tests/(?:lib|unit|runtime)/};
my @candidates =
    grep { !/$folders/ } files_under(qr/\.(?!t$)\w+$/, "$ROOT/tests", "$ROOT/docs/examples");
my (@documents, %programs_by_suffix);
my ($program_count, $finished_count) = (0, 0);
for my $path (@candidates) {
    my $name = $path =~ s/^\Q$ROOT\E\///r;
    my $check = weft('check', $path);
    ok($check->{status} <= 2, "$name is accepted or refused") if $check->{status};
    next if $check->{status};
    $programs_by_suffix{ $name =~ s/.*\.//r }++;
    my @runs = runs_of($path);
    for my $stage (sort keys %STAGES) {
        my $text = weft('emit', '--to=ir', $STAGES{$stage}, $path);
        is($text->{status}, 0, "$name, $stage: is saved") or diag $text->{err};
        my $xml = ($name =~ tr{/}{-}r) . ".$stage.wir.xml";
        run({ input => $text->{out} }, "$WEFT-opt", '--to=xml', '-o', $xml, '-');
        ok(run("$WEFT-opt", $xml)->{out} eq $text->{out}, "$name, $stage: text to XML to text");
        push @documents, $xml;
        for my $run (@runs) {
            my $expected = answer($run, $path, @INTERPRET, $STAGES{$stage});
            $finished_count++ if $expected->{status} == 0;
            is_deeply(answer($run, $xml, @INTERPRET, '--passes='),
                $expected, "$name, $stage: $run->{entry} answers as the source does");
        }
    }
    next if $program_count++ % $COMPILE_EVERY != 0 || $name =~ m{^tests/interpreter/};
    my $expected = answer($runs[0], $path, 'run');
    is_deeply(answer($runs[0], $_, 'run'), $expected, "$_ answers so when compiled")
        for @documents[-2, -1];
}

cmp_ok($programs_by_suffix{$_} // 0, '>=', 20, "the .$_ programs were found") for qw(fut wir);
cmp_ok($finished_count, '>=', 2 * $program_count, 'and so were their inputs');
my $validation = run(qw(xmllint --noout --huge --relaxng), "$ROOT/ir/weft-ir.rng", @documents);
is($validation->{err}, join('', map { "$_ validates\n" } @documents), 'the schema accepts them all');

prints(run("$ROOT/tools/describe-ops", '--check'), '', 'the op reference and the schema are fresh');

done_testing;
