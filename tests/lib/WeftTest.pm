# What the tests share. Loading it moves to a scratch directory, with a cache of its own, in an
# environment that has none of the user's settings for weft.
package WeftTest;

use strict;
use warnings;

use Cwd qw(abs_path);
use Exporter qw(import);
use File::Basename qw(dirname);
use File::Find qw(find);
use File::Path qw(make_path);
use File::Temp qw(tempdir);
use POSIX qw(_exit);
use TAP::Parser;
use Test::More;

our @EXPORT = qw(
    $ROOT $WEFT $SCRATCH start finish run weft prints fails read_file write_file write_script
    files_under program_folders passes_weft_test with_sanitizers
);

our $ROOT = abs_path(dirname(__FILE__) . '/../..');
our $WEFT = abs_path($ENV{WEFT} // "$ROOT/build/bin/weft");
our $SCRATCH = abs_path(tempdir('weft-test-XXXXXX', TMPDIR => 1, CLEANUP => 1));

# A guard against hangs, not a test of speed.
my $PATIENCE_SECONDS = 900;

delete @ENV{qw(CFLAGS WEFT_THREADS WEFT_CACHE_LIMIT WEFT_PLUGIN_PATH OMP_NUM_THREADS NO_COLOR)};
$ENV{WEFT_CACHE_DIR} = "$SCRATCH/.cache";
$ENV{LC_ALL} = 'C';
# Status 1 is that of an error that a test may expect, so the sanitizers must give another.
$ENV{ASAN_OPTIONS} = 'exitcode=99:detect_leaks=1:allocator_may_return_null=1';
$ENV{UBSAN_OPTIONS} = 'exitcode=99:halt_on_error=1';
$ENV{TSAN_OPTIONS} = 'exitcode=99:halt_on_error=1';
chdir $SCRATCH or die "cannot enter $SCRATCH: $!";
END { chdir '/' }

sub read_file {
    my ($path) = @_;
    open my $file, '<:raw', $path or die "cannot read $path: $!";
    local $/;
    return scalar <$file>;
}

sub write_file {
    my ($path, $content) = @_;
    make_path(dirname($path));
    open my $file, '>:raw', $path or die "cannot write $path: $!";
    print {$file} $content;
    close $file or die "cannot write $path: $!";
    return $path;
}

sub write_script {
    my ($path, $commands) = @_;
    chmod 0755, write_file($path, "#!/bin/sh\n$commands\n");
    return abs_path($path);
}

# The files under the folders whose names match, in order.
sub files_under {
    my ($pattern, @folders) = @_;
    my @files;
    find({ wanted => sub { push @files, $_ if -f && /$pattern/ }, no_chdir => 1 }, @folders);
    my @sorted = sort @files;
    return @sorted;
}

# Starts a command. A leading hash may give `input` (its bytes), `env` (undef removes a variable)
# and `output` (a file for standard output).
my $process_count = 0;

sub start {
    my %how = ref $_[0] ? %{ +shift } : ();
    my @command = @_;
    my $streams = "$SCRATCH/.streams/" . $process_count++;
    write_file("$streams.in", $how{input} // '');
    write_file("$streams.$_", '') for qw(out err);
    my $pid = fork // die "cannot fork: $!";
    return { pid => $pid, streams => $streams } if $pid;

    while (my ($name, $value) = each %{ $how{env} // {} }) {
        defined $value ? ($ENV{$name} = $value) : delete $ENV{$name};
    }
    open STDIN, '<', "$streams.in" or _exit(126);
    open STDOUT, '>', $how{output} // "$streams.out" or _exit(126);
    open STDERR, '>', "$streams.err" or _exit(126);
    $SIG{INT} = 'DEFAULT';
    alarm $PATIENCE_SECONDS;
    exec { $command[0] } @command or _exit(127);
}

# Waits for it, and gives its `status` (128 plus the signal, if one ended it), `out` and `err`.
sub finish {
    my ($process) = @_;
    waitpid $process->{pid}, 0;
    my %result = (status => $? & 127 ? 128 + ($? & 127) : $? >> 8);
    $result{$_} = read_file("$process->{streams}.$_") for qw(out err);
    unlink map { "$process->{streams}.$_" } qw(in out err);
    return \%result;
}

sub run {
    return finish(start(@_));
}

sub weft {
    my $how = ref $_[0] ? shift : {};
    return run($how, $WEFT, @_);
}

# Tests that a command succeeded, printed this, and had no complaint.
sub prints {
    my ($result, $output, $name) = @_;
    local $Test::Builder::Level = $Test::Builder::Level + 1;
    return is_deeply($result, { status => 0, out => $output, err => '' }, $name)
        || diag explain $result;
}

# Tests that a command ended with this status and a message that matches.
sub fails {
    my ($result, $status, $pattern, $name) = @_;
    local $Test::Builder::Level = $Test::Builder::Level + 1;
    return ok($result->{status} == $status && $result->{err} =~ $pattern, $name)
        || diag "expected status $status and $pattern, found ", explain $result;
}

sub program_folders {
    return grep { -d } "$ROOT/tests/futhark", "$ROOT/docs/examples";
}

# Runs `weft test`, and makes a test of each of its results. `wrapper` is a command to run it with.
sub passes_weft_test {
    my ($label, $how, @arguments) = @_;
    local $Test::Builder::Level = $Test::Builder::Level + 1;
    my $result = run($how, @{ $how->{wrapper} // [] }, $WEFT, 'test', @arguments);
    my $parser = TAP::Parser->new({ tap => $result->{out} || "\n" });
    while (my $line = $parser->next) {
        diag $line->comment if $line->is_comment;
        next unless $line->is_test;
        my $name = "$label: " . ($line->description =~ s/^- (\Q$ROOT\E\/)?//r);
        $line->has_skip ? Test::More->builder->skip($line->explanation, $name)
                        : ok($line->is_ok, $name);
    }
    ok($result->{status} == 0 && $parser->is_good_plan, "$label: weft test succeeds")
        or diag "status $result->{status}: $result->{err}";
}

# The command, as sanitizers need it run: older ones crash where addresses are very random.
my $can_fix_addresses;

sub with_sanitizers {
    $can_fix_addresses //= run(qw(setarch -R true))->{status} == 0;
    return $can_fix_addresses ? (qw(setarch -R), @_) : @_;
}

1;
