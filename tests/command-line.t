#!/usr/bin/perl
# The weft command: its usage, statuses, outputs, and its dealings with the C compiler.
use strict;
use warnings;

use FindBin;
use lib "$FindBin::Bin/lib";
use Test::More;
use WeftTest;

use Time::HiRes qw(sleep);

my $double = "let main (x: i32): i32 = x * 2\n";
write_file('double.fut', $double);
write_file('wrong.fut', "let main (x: i32): i32 =\n  x + missing\n");
write_file('index.fut', "let main (xs: []i32) (i: i32): i32 =\n  xs[i]\n");
my $real_compiler = $ENV{CC} // 'cc';

sub entries_of {
    opendir my $directory, $_[0] or die "cannot read $_[0]: $!";
    return [sort grep { !/^\.\.?$/ } readdir $directory];
}

subtest 'help and version' => sub {
    like(weft('--version')->{out}, qr/\Aweft \d+\.\d+\.\d+\n\z/, 'the version');
    my @commands = weft('--help')->{out} =~ /^  ([a-z]+) /mg;
    is("@commands", 'run build check emit explain test passes cache', 'the commands');
    my $manual = read_file("$ROOT/docs/command-line.md");
    for my $command (@commands) {
        my $help = weft($command, '--help');
        ok($help->{status} == 0 && $help->{out} =~ /\AUsage: weft $command/, "help for $command");
        is_deeply([grep { index($manual, "`$_") < 0 } $help->{out} =~ /^  (--[a-z-]+|-\w)/mg], [],
            'and the manual has its options');
    }
};

subtest 'wrong usage' => sub {
    write_file('double.txt', $double);
    fails(weft(@{ $_->[0] }), 2, $_->[1], "weft @{ $_->[0] }") for (
        [[], qr/expected a command/],
        [['double.fut'], qr/expected a command, found 'double.fut'/],
        [['run'], qr/'run' needs a file/],
        [[qw(run double.fut double.fut)], qr/unexpected argument/],
        [[qw(run double.fut -e main)], qr/unknown option '-e'.*after '--'/],
        [[qw(run --back=seq double.fut)], qr/unknown option/],
        [[qw(run --backend=gpu double.fut)], qr/expected seq\|pthread.*found 'gpu'/],
        [[qw(run -O3 double.fut)], qr/expected 0\|1\|2/],
        [[qw(run -O double.fut)], qr/expected 0\|1\|2/],
        [[qw(run --fp=fast double.fut)], qr/found 'fast'/],
        [[qw(run --no-cache=yes double.fut)], qr/takes no value/],
        [[qw(run double.fut -I)], qr/expected DIRECTORY after -I/],
        [[qw(run double.fut -o x)], qr/'run' does not take -o/],
        [[qw(run --dialect=cobol double.fut)], qr/expected futhark\|ir/],
        [[qw(check double.txt)], qr/cannot tell the language/],
        [[qw(build double.fut)], qr/needs -o/],
        [[qw(build --backend=interp double.fut -o x)], qr/makes no executable/],
        [[qw(emit --backend=interp double.fut)], qr/makes no C/],
        [[qw(cache purge)], qr/expected 'stats' or 'clear'/],
    );
    prints(weft(qw(check --dialect futhark double.txt)), '', '--dialect overrides the suffix');
};

subtest 'running' => sub {
    for my $backend (qw(seq pthread openmp interp)) {
        prints(weft({ input => '21' }, 'run', "--backend=$backend", 'double.fut'), "42i32\n",
            $backend);
        fails(weft({ input => '[1, 2] 7' }, 'run', "--backend=$backend", 'index.fut'), 1,
            qr/\Aindex\.fut:2:\d+: error: index 7 out of bounds for size 2\n\z/, 'a failed check');
    }
    fails(weft(qw(run double.fut -- -e other)), 1, qr/no entry point 'other'/, 'its arguments');
    fails(weft(qw(run absent.fut)), 1, qr/cannot read 'absent.fut': No such file/, 'no file');
    fails(weft($_, 'wrong.fut'), 1, qr/\Awrong\.fut:2:7: error: .*\n    x \+ missing\n {8}\^\n/,
        "$_ shows the line of an error") for qw(check run emit);

    my $awkward = q{a "b" $(touch c); */ ??/ %s\.fut};
    write_file($awkward, read_file('index.fut'));
    fails(weft({ input => '[1] 1' }, 'run', $awkward), 1, qr/\A\Q$awkward\E:2:/, 'an awkward name');

    write_file('library/twice.fut', "let twice (x: i32) = x * 2\n");
    write_file('user.fut', "import \"/twice\"\nlet main (x: i32) = twice x\n");
    prints(weft({ input => '4' }, qw(run -Ilibrary -D UNUSED=1 user.fut)), "8i32\n", '-I');
};

subtest 'IR as input' => sub {
    prints(weft(qw(emit --to=ir --passes= index.fut -o index.wir)), '', 'it is written');
    prints(weft({ input => '[5, 6] 1' }, qw(run index.wir)), "6i32\n", 'and runs');
    prints(weft(qw(emit --to=ir --passes= index.wir)), read_file('index.wir'), 'and reads back');
    like(read_file('index.wir'), qr/ at /, 'it has positions');
    unlike(weft(qw(emit --to=ir --no-positions index.fut))->{out}, qr/ at /, 'unless told');
    write_file('unchecked.wir', <<~'IR');
        weft 1
        function @main(%xs: array<1 x i32>) -> (i32) entry {
          %x: i32 = index %xs, 3i64
          yield %x
        }
        IR
    fails(weft({ input => '[1]' }, qw(run --backend=interp --passes= unchecked.wir)), 1,
        qr/\Aunchecked\.wir:3:\d+: error: undefined behaviour/, 'undefined behaviour is located');
};

subtest 'choosing passes' => sub {
    my @steps = map { /^(\S+) +-O(\d) .*?( \(required\))?$/ ? [$1, $2, $3] : die "bad row: $_" }
        split /\n/, weft('passes')->{out};
    my @required = map { $_->[0] } grep { $_->[2] } @steps;
    my ($optional) = map { $_->[0] } grep { !$_->[2] } @steps;
    my $passes_run = sub {
        return [weft('emit', '--time-passes', @_, 'double.fut')->{err} =~ / ops  ([^(].*)$/mg];
    };
    for my $level (0 .. 2) {
        is_deeply($passes_run->("-O$level"), [map { $_->[0] } grep { $_->[1] <= $level } @steps],
            "-O$level");
    }
    is_deeply($passes_run->(qw(--to=ir --passes=)), [], 'none for IR');
    is_deeply($passes_run->('--to=ir', "--passes=$optional,$optional"), [$optional, $optional],
        'exactly those named for IR');
    is_deeply($passes_run->("--passes=$optional"), [$optional, @required], 'C needs more');
    is_deeply($passes_run->("--disable-pass=^$optional\$"),
        [grep { $_ ne $optional } map { $_->[0] } @steps], '--disable-pass');
    like(weft('emit', "--passes=$optional", "--print-after=^$optional", 'double.fut')->{err},
        qr{\A// after $optional\nweft 1\n}, '--print-after');

    weft(qw(emit --to=ir double.fut -o counted.wir));
    prints(weft({ input => '4' }, qw(run counted.wir)), "8i32\n", 'counted IR gets no passes');
    fails(weft('emit', @{ $_->[0] }), 2, $_->[1], "@{ $_->[0] }") for (
        [[qw(--passes=nonsense double.fut)], qr/no pass 'nonsense'/],
        [[qw(--disable-pass=nonsense double.fut)], qr/matches no pass/],
        [['--print-after=(', 'double.fut'], qr/bad pattern/],
        [["--disable-pass=$required[-1]", 'double.fut'], qr/'$required[-1]', which is required/],
        [['--passes=' . join(',', @required, $optional), 'double.fut'], qr/must run before/],
        [["--passes=$optional", 'counted.wir'], qr/must run before/],
    );
};

subtest 'outputs' => sub {
    mkdir 'out';
    prints(weft(qw(build double.fut -o out/double)), '', 'build');
    prints(run({ input => '5' }, 'out/double'), "10i32\n", 'makes an executable');
    my $executable = read_file('out/double');
    is(weft(qw(build wrong.fut -o out/double))->{status}, 1, 'a build that fails');
    ok(read_file('out/double') eq $executable, 'leaves the old output');
    isnt(run('sh', '-c', 'ulimit -f 8; exec "$@"', 'sh', $WEFT, qw(emit double.fut -o out/double))
            ->{status}, 0, 'a write that fails');
    ok(read_file('out/double') eq $executable, 'does too');
    is_deeply(entries_of('out'), ['double'], 'and nothing else');

    symlink 'double.fut', 'link';
    fails(weft($_->[0], $_->[1], '-Ilibrary', '-o', $_->[2]), 2, qr/would overwrite the input/,
        "$_->[0] spares $_->[2]") for (
        [qw(emit double.fut ./double.fut)],
        [qw(build double.fut link)],
        [qw(build user.fut library/twice.fut)],
        [qw(build user.fut library/twice.fut)],    # from the cache, this time
    );
    is(read_file('double.fut'), $double, 'the input is as it was');
    fails(weft(qw(emit double.fut -o absent/x.c)), 1, qr/cannot write 'absent\/x.c'/, 'no folder');
    fails(weft({ output => '/dev/full' }, qw(emit double.fut)), 1, qr/No space/, 'a full disk');
    prints(weft(qw(emit double.fut -o -)), weft(qw(emit double.fut))->{out}, '-o -');
};

subtest 'the C compiler' => sub {
    my $spy = write_script('spy', qq{echo "\$*" >> "$SCRATCH/spied"\nexec $real_compiler "\$@"});
    my $command_for = sub {
        weft({ env => { CC => $spy, CFLAGS => q{-g0 '-DA=$(b c)'} } },
            qw(build --backend=seq double.fut -o double), @_);
        return (split /\n/, read_file('spied'))[-1];
    };
    like($command_for->(),
        qr/^-O2 -march=native -ffp-contract=off -fno-math-errno .* -g0 -DA=\$\(b c\) /, 'flags');
    like($command_for->(qw(-O1 --target=portable)), qr/^-O1 -std=c99 -ffp-contract=off/, 'C99');

    my @build = qw(build double.fut -o double);
    fails(weft({ env => { CC => 'no-such-cc' } }, @build), 2,
        qr/cannot find the C compiler 'no-such-cc'; install/, 'a missing one is explained');
    prints(weft({ env => { CC => 'no-such-cc' }, input => '1' },
            qw(run --backend=interp double.fut)), "2i32\n", 'the interpreter needs none');
    fails(weft({ env => { CFLAGS => '--nonsense' } }, @build), 2,
        qr/nonsense.*check CC and CFLAGS/s, "bad flags are the user's fault");
    fails(weft({ env => { CFLAGS => '-DWfError=1' } }, @build), 70,
        qr/refused the generated C.*fault in weft/, 'C that does not compile is ours');
};

subtest 'temporary files' => sub {
    mkdir 'temporary';
    my %env = (TMPDIR => "$SCRATCH/temporary");
    prints(weft({ env => \%env, input => '1' }, qw(run --no-cache -O0 double.fut)), "2i32\n", 'run');
    is_deeply(entries_of('temporary'), [], 'leaves none');
    $env{CC} = write_script('slow', qq{touch "\$TMPDIR/own" "$SCRATCH/started"\nexec sleep 600});
    for my $signal (2, 15) {
        unlink 'started';
        my $process = start({ env => \%env }, $WEFT, qw(build double.fut -o interrupted));
        for (my $tries = 0; !-e 'started' && $tries < 6000; $tries++) {
            sleep 0.01;
        }
        is(scalar @{ entries_of('temporary') }, 1, 'a build has a scratch directory');
        kill $signal, $process->{pid};
        is(finish($process)->{status}, 128 + $signal, "signal $signal ends it");
        ok(!@{ entries_of('temporary') } && !-e 'interrupted', 'and nothing is left');
    }
};

done_testing;
