#!/usr/bin/perl
# The cache saves work, never gives a stale answer, and never stops a build.
use strict;
use warnings;

use FindBin;
use lib "$FindBin::Bin/lib";
use Test::More;
use WeftTest;

use File::Copy qw(copy);

my $database = "$ENV{WEFT_CACHE_DIR}/cache.sqlite";
my $real_compiler = $ENV{CC} // 'cc';
# The last -O counts, and these tests compile the runtime many times.
my $spy_commands = qq{echo call >> "$SCRATCH/calls"\nexec $real_compiler "\$@" -O0};
$ENV{CC} = write_script('spy', $spy_commands);

# Tests that `weft run` prints the number, after so many calls of the C compiler.
sub runs {
    my ($number, $calls, $name, @arguments) = @_;
    local $Test::Builder::Level = $Test::Builder::Level + 1;
    write_file('calls', '');
    my $result = weft(qw(run --backend=seq), @arguments ? @arguments : 'main.fut');
    $result->{calls} = read_file('calls') =~ tr/\n//;
    is_deeply($result, { status => 0, out => "${number}i32\n", err => '', calls => $calls }, $name);
}

sub statistics {
    return { weft(qw(cache stats))->{out} =~ /^(\w+): +(.*)$/mg };
}

sub patch_database {
    my ($edit) = @_;
    local $_ = read_file($database);
    $edit->() or die 'the edit did not apply';
    write_file($database, $_);
}

subtest 'saving work' => sub {
    write_file('main.fut', "let main = 1\n");
    runs(1, 2, 'the first run compiles the runtime and the program');
    runs(1, 0, 'the second compiles nothing');
    is((stat $database)[2] & 0777, 0600, 'the file is private');
    is((stat $ENV{WEFT_CACHE_DIR})[2] & 0777, 0700, 'and so is its folder');
    is_deeply([glob "$ENV{WEFT_CACHE_DIR}/*"], [$database], 'there is one file');
    is_deeply([@{ statistics() }{qw(file manifests executables runtimes limit)}],
        [$database, 1, 1, 1, 512 << 20], 'cache stats');
    write_file('main.fut', "let main = 1\n-- a comment\n");
    runs(1, 0, 'an edit that leaves the C as it was needs no C compiler');
    my $before = read_file($database);
    runs(1, 2, '--no-cache reads nothing', qw(--no-cache main.fut));
    ok(read_file($database) eq $before, 'and writes nothing');
    like(weft(qw(run --backend=seq --time-passes main.fut))->{err}, qr/all passes/,
        'passes that are to be watched do run');
};

subtest 'what a key covers' => sub {
    write_file('main.fut', "import \"/part\"\nlet main = part\n");
    write_file('far/part.fut', "let part = 2\n");
    my @arguments = qw(-I near -I far main.fut);
    runs(2, 1, 'the source', @arguments);
    my @times = (stat 'far/part.fut')[8, 9];
    utime @times, write_file('far/part.fut', "let part = 3\n");
    runs(3, 1, 'an import, even at the same size and time', @arguments);
    write_file('near/part.fut', "let part = 4\n");
    runs(4, 1, 'a file that comes to shadow it', @arguments);
    runs(3, 0, 'the search path', qw(-I far main.fut));
    unlink 'near/part.fut', 'far/part.fut';
    fails(weft(qw(run --backend=seq), @arguments), 1, qr/part/, 'an import that has gone');

    write_file('main.fut', "let main = 5\n");
    runs(5, 1, 'another program');
    runs(5, 1, 'the level', qw(-O1 main.fut));
    runs(5, 2, 'the backend', qw(--backend=pthread main.fut));
    runs(5, 2, 'the target', qw(--target=portable main.fut));
    for my $option (qw(--fp=strict --passes= -DX)) {
        my $manifests = statistics()->{manifests};
        weft(qw(run --backend=seq main.fut), $option);
        is(statistics()->{manifests}, $manifests + 1, $option);
    }
    {
        local $ENV{CFLAGS} = '-include ' . write_file('extra.h', '');
        runs(5, 2, 'CFLAGS');
        write_file('extra.h', "\n");
        runs(5, 2, 'a file that they name');
    }
    write_script('spy', "$spy_commands # upgraded");
    runs(5, 2, 'the C compiler');

    copy($WEFT, 'rebuilt');
    chmod 0755, 'rebuilt';
    my $manifests = statistics()->{manifests};
    prints(run(qw(./rebuilt run --backend=seq main.fut)), "5i32\n", 'another weft');
    is(statistics()->{manifests}, $manifests + 1, 'translates the program for itself');
};

subtest 'the size limit' => sub {
    prints(weft(qw(cache clear)), '', 'cache clear');
    is(statistics()->{bytes}, 0, 'empties it');
    write_file("$_.fut", "let main = $_\n") for 1 .. 3;
    runs(1, 2, 'one program', '1.fut');
    runs(2, 1, 'and another', '2.fut');
    local $ENV{WEFT_CACHE_LIMIT} = statistics()->{bytes} + 4096;
    runs(1, 0, 'the first is used again', '1.fut');
    runs(3, 1, 'a third needs room', '3.fut');
    cmp_ok(statistics()->{bytes}, '<=', $ENV{WEFT_CACHE_LIMIT}, 'the limit holds');
    runs(1, 0, 'the first is still there', '1.fut');
    runs(2, 1, 'the least recently used is not', '2.fut');
    $ENV{WEFT_CACHE_LIMIT} = '3M';
    is(statistics()->{limit}, 3 << 20, 'the limit may have a unit');
    $ENV{WEFT_CACHE_LIMIT} = 'plenty';
    fails(weft(qw(run --backend=seq 2.fut)), 0, qr/warning.*found 'plenty'/, 'a bad one is noted');
};

subtest 'a cache in a bad state' => sub {
    write_file($database, 'not a database' x 1000);
    runs(5, 2, 'a corrupt file');
    runs(5, 0, 'is replaced');
    truncate $database, (-s $database) / 2;
    runs(5, 2, 'a truncated file');
    runs(5, 0, 'is replaced');
    patch_database(sub { s/\x7fELF/\x7fELK/g });
    runs(5, 2, 'damaged entries');
    runs(5, 0, 'are replaced');

    # SQLite keeps user_version at offset 60.
    patch_database(sub { substr $_, 60, 4, pack('N', 1000) });
    my $newer = read_file($database);
    runs(5, 2, 'a newer version');
    ok(read_file($database) eq $newer, 'is left alone');
    fails(weft(qw(cache stats)), 1, qr/newer version/, 'and cache stats says so');
    patch_database(sub { substr $_, 60, 4, pack('N', 1) });

    chmod 0666, $database;
    runs(5, 2, 'a file that others may write is not trusted');
    # Modes do not bind root, but this byte of the header makes SQLite take the file as read-only.
    patch_database(sub { substr $_, 18, 1, "\3" });
    chmod 0400, $database;
    runs(5, 0, 'a read-only file is read');
    runs(3, 1, 'and a new program', '3.fut');
    runs(3, 1, 'runs without being stored', '3.fut');
    local $ENV{WEFT_CACHE_DIR} = "$SCRATCH/main.fut/cache";
    runs(5, 2, 'a folder that cannot be made');
};

subtest 'where it lives' => sub {
    my $file_with = sub {
        return (weft({ env => { WEFT_CACHE_DIR => undef, HOME => "$SCRATCH/home", @_ } },
                qw(cache stats))->{out} =~ /^file: +(.*)/)[0];
    };
    is($file_with->(XDG_CACHE_HOME => "$SCRATCH/xdg"), "$SCRATCH/xdg/weft/cache.sqlite", 'XDG');
    is($file_with->(XDG_CACHE_HOME => undef), "$SCRATCH/home/.cache/weft/cache.sqlite", 'HOME');
    local @ENV{qw(WEFT_CACHE_DIR XDG_CACHE_HOME HOME)} = ('') x 3;
    runs(5, 2, 'nowhere');
};

subtest 'builds at the same time' => sub {
    weft(qw(cache clear));
    my @numbers = (1 .. 3) x 3;
    my @processes = map { start($WEFT, qw(run --backend=seq), "$_.fut") } @numbers;
    prints(finish(shift @processes), "${_}i32\n", "program $_") for @numbers;
    runs($_, 0, "program $_ was stored", "$_.fut") for 1 .. 3;
};

done_testing;
