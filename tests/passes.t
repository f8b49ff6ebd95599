#!/usr/bin/perl
# Runs each tests/passes/*.wir and tests/interpreter/*.wir, and the example in docs/ir.md; or just
# the files that are given, from the root:
#
#     prove tests/passes.t :: tests/passes/split_tuples.wir
#
# A file says what to do in comments of the form `// key: value`, which may stand anywhere.
#
#     passes: a,b        the passes to run, with --verify-each; none by default
#     options: ...       more options for weft, such as --target=portable
#     match: REGEX       must match the resulting IR, after where the previous `match` ended
#     absent: REGEX      must match nowhere in it
#     entry: NAME        the entry point of the runs that follow; `main` at first
#     tolerance: 1e-6    the relative error that they allow in floats; none at first
#     input: VALUES      starts a run, which the interpreter makes before and after the passes
#     output: VALUES     what it must print both times. Type suffixes may be left out
#     failure: REGEX     or what it must fail with
#     same: VALUES       a run that must succeed, and print after the passes what it did before
#     compile: yes       also make each run as compiled C, on the default backend
#
# Patterns see the IR without its positions, and ^ and $ match at each line. The resulting IR must
# also read back to the same text.
use strict;
use warnings;

use FindBin;
use lib "$FindBin::Bin/lib";
use Test::More;
use WeftTest;

use File::Spec;

my @INTERPRET = qw(--no-cache --backend=interp);

sub run_entry {
    my ($path, $run, @options) = @_;
    return weft({ input => $run->{input} }, 'run', @options, '--passes=', $path, '--', '-e',
        $run->{entry});
}

sub read_directives {
    my ($path) = @_;
    my %test = (passes => '', options => '', compile => '', match => [], absent => [], runs => []);
    my %setting = (entry => 'main', tolerance => 0);
    for my $line (split /\n/, read_file($path)) {
        my ($key, $value) = $line =~ m{^\s*// ([a-z]+):(?: +(.*))?$} or next;
        $value //= '';
        if ($key =~ /^(passes|options|compile)$/) {
            $test{$key} = $value;
        } elsif ($key eq 'match' || $key eq 'absent') {
            push @{ $test{$key} }, $value;
        } elsif (exists $setting{$key}) {
            $setting{$key} = $value;
        } elsif ($key eq 'input') {
            push @{ $test{runs} }, { %setting, input => $value };
        } elsif ($key eq 'same') {
            my $run = { %setting, input => $value };
            my $before = run_entry($path, $run, @INTERPRET);
            die "$path: $value fails before the passes: $before->{err}" if $before->{status};
            push @{ $test{runs} }, { %$run, output => $before->{out}, only_after => 1 };
        } elsif (($key eq 'output' || $key eq 'failure') && @{ $test{runs} }) {
            $test{runs}[-1]{$key} = $value;
        } else {
            die "$path: unknown or misplaced directive '$key'\n";
        }
    }
    die "$path: it checks nothing\n" unless grep { @{ $test{$_} } } qw(match absent runs);
    die "$path: an input has neither output nor failure\n"
        if grep { !defined($_->{output} // $_->{failure}) } @{ $test{runs} };
    return \%test;
}

sub same_token {
    my ($got, $expected, $tolerance) = @_;
    my $number = qr/^(-?\d[\d.]*(?:e[-+]?\d+)?)([iuf]\d+)?$/;
    my ($got_digits, $got_type) = $got =~ $number or return $got eq $expected;
    my ($digits, $type) = $expected =~ $number or return 0;
    return 0 if $type && $type ne $got_type;
    return $got_digits eq $digits if $got_type !~ /f/;
    return abs($got_digits - $digits) <= $tolerance * abs($digits);
}

sub same_values {
    my ($got, $expected, $tolerance) = @_;
    my ($got_tokens, $tokens) = map { [/([\[\]]|[^\[\],\s]+)/g] } $got, $expected;
    return @$got_tokens == @$tokens
        && !grep { !same_token($got_tokens->[$_], $tokens->[$_], $tolerance) } 0 .. $#$tokens;
}

sub check_run {
    my ($path, $run, $when, @options) = @_;
    my $got = run_entry($path, $run, @options);
    my $passed = defined $run->{failure}
        ? $got->{status} == 1 && $got->{err} =~ /$run->{failure}/
        : $got->{status} == 0 && same_values($got->{out}, $run->{output}, $run->{tolerance});
    ok($passed, "$run->{entry} $run->{input}$when")
        or diag("expected: ", $run->{failure} // $run->{output},
            "\ngot status $got->{status}: $got->{out}$got->{err}");
}

sub check_patterns {
    my ($test, $ir) = @_;
    $ir =~ s/ at (?:unknown|(?:"(?:[^"\\]|\\.)*":)?\d+:\d+)(?= \{$|$)//mg;
    my $failures = 0;
    for my $pattern (@{ $test->{match} }) {
        ok(scalar($ir =~ /$pattern/mgc), "match: $pattern") or $failures++;
    }
    for my $pattern (@{ $test->{absent} }) {
        ok($ir !~ /$pattern/m, "absent: $pattern") or $failures++;
    }
    diag($ir) if $failures;
}

sub check_file {
    my ($path) = @_;
    my $test = read_directives($path);
    my $emitted = weft(qw(emit --no-cache --to=ir --verify-each), "--passes=$test->{passes}",
        split(' ', $test->{options}), $path);
    is($emitted->{status}, 0, 'the passes run') or return diag($emitted->{err});
    check_patterns($test, $emitted->{out});

    my $after = write_file('after.wir', $emitted->{out});
    my $again = weft(qw(emit --no-cache --to=ir --passes=), $after);
    is($again->{out}, $emitted->{out}, 'the result reads back') or diag($again->{err});
    for my $run (@{ $test->{runs} }) {
        check_run($path, $run, '', @INTERPRET) unless $run->{only_after};
        check_run($after, $run, ', after the passes', @INTERPRET) if $test->{passes};
        check_run($after, $run, ', compiled') if $test->{compile};
    }
}

sub all_files {
    my ($example) = read_file("$ROOT/docs/ir.md") =~ /^```wir\n(.*?)^```$/ms;
    return files_under(qr/\.wir$/, map { "$ROOT/tests/$_" } qw(interpreter passes)),
        write_file("$SCRATCH/docs/ir.wir", $example);
}

for my $path (@ARGV ? map { File::Spec->rel2abs($_, $ROOT) } @ARGV : all_files()) {
    subtest($path =~ s{.*/(?=[^/]+/)}{}r, \&check_file, $path);
}
done_testing;
