#!/usr/bin/perl
# Loading, placing and blaming plugins and pass commands. tests/docs.t builds the tutorial's plugin.
use strict;
use warnings;

use FindBin;
use lib "$FindBin::Bin/lib";
use Test::More;
use WeftTest;

use File::Basename qw(dirname);

write_file('p.wir', <<'END');
weft 1
function @main(%x: i64) -> (i64) entry {
  %triple: i64 = mul %x, 3i64
  %rest: i64 = sub 100i64, %triple
  yield %rest
}
END

sub build_probe {
    my ($file, @macros) = @_;
    my $result = run(qw(cc -shared -fPIC), "-I$ROOT/ir/include", map("-D$_", @macros),
        "$ROOT/tests/plugins/probe.c", '-o', $file);
    die "cannot build $file: $result->{err}" if $result->{status};
}

sub interpret { return weft({ input => '5' }, qw(run --backend=interp), @_, 'p.wir') }
sub probe { return interpret('--plugin=probe.so', @_) }
sub passes_run { return [probe('--time-passes', @_)->{err} =~ / ops  ([^(].*)$/mg] }

build_probe('probe.so');
mkdir 'folder';
build_probe('folder/other.so', 'NAME="other"', 'ADDED=10');

subtest 'the programs export the API and nothing else' => sub {
    my $header = read_file("$ROOT/ir/include/weft/plugin.h") =~ s{/\*.*?\*/}{}sgr;
    my @declared = sort $header =~ /\b(weft_\w+)\(/g;
    cmp_ok(scalar @declared, '>', 50, 'the header declares it');
    for my $program (glob dirname($WEFT) . '/weft*') {
        my @symbols = run(qw(nm -D --defined-only), $program)->{out} =~ /^\S+ \S (\S+)$/mg;
        # Those with a version are copies of the C library's variables.
        is_deeply([sort grep { !/@/ } @symbols], \@declared, $program);
    }
};

subtest 'the API' => sub {
    prints(interpret(), "85i64\n", 'without the plugin');
    prints(probe(), "86i64\n", 'building an op');
    prints(probe('--pass-option=probe.do=table'), "42i64\n", 'types and attributes');
    prints(probe('--pass-option=probe.do=outline'), "85i64\n", 'a new function');
    like(probe(qw(--pass-option=probe.do=outline --print-after=probe))->{err},
        qr/call \@main_1 %x.*function \@main_1.*mul exact/s, 'which holds the cloned op');
    like(probe('--pass-option=probe.do=describe')->{err},
        qr/^p.wir:3:\d+: warning: mul triple on line 3: i64, signed of 64; operand 1 of sub \[probe/,
        'reading');
    my $looped = probe('--pass-option=probe.do=loop');
    is($looped->{out}, "680i64\n", 'a region, and removing operands, results and parameters');
    like($looped->{err}, qr/^weft: warning: p.wir:3:\d+ in main, 1 of 1; 2 parts; end 4; 0 1 /,
        'reading it back');
    is(weft(qw(explain --plugin=probe.so --pass-option=probe.do=loop p.wir))->{status}, 0,
        'a remark needs no place');
    fails(probe('--pass-option=probe.do=reject'), 1, qr/^p.wir:3:\d+: error: no mul here \[probe\]/,
        'rejecting a program');
};

subtest 'mistakes name the plugin' => sub {
    my %mistakes = (
        index => 'misused weft_ir_operand: expected an index below 2, found 9',
        name => "misused weft_ir_build: there is no op 'plus'",
        flag => "misused weft_ir_has_flag: there is no flag 'fast'",
        null => 'misused weft_ir_op_name: expected an op, found NULL',
        attribute => "misused weft_ir_text_attribute: `mul` has no attribute 'callee'",
        used => 'misused weft_ir_erase: a result of the `mul` is still used',
        erased => 'misused weft_ir_previous_op: the `yield` has been erased',
        type => 'misused weft_ir_replace: expected a replacement of type i64, found bool',
        cycle => 'misused weft_ir_move: the cursor is inside the op',
        broken => 'left invalid IR',
        disorder => 'left invalid IR',
        crash => 'has crashed',
    );
    fails(probe("--pass-option=probe.do=$_", '--print-after=probe'), 1,
        qr/^weft: error: the plugin 'probe.so' \Q$mistakes{$_}\E$/m, $_) for sort keys %mistakes;
    prints(probe('--pass-option=probe.do=array'), "85i64\n", 'an array op in time');
    fails(probe(qw(--pass-option=probe.do=array --place-pass=probe=after:bufferize)), 1,
        qr/no `array` after the pass 'bufferize'.*'probe.so' left invalid/s, 'and too late');
};

subtest 'loading' => sub {
    build_probe('future.so', 'VERSION=2', 'NEEDS_MORE');
    build_probe('needy.so', 'NEEDS_MORE');
    build_probe('nameless.so', 'SYMBOL=something_else');
    build_probe('taken.so', 'NAME="fuse"');
    run(qw(cp probe.so twin.so));
    my %problems = (
        'future.so' => 'built for ABI version 2, and this weft has version 1',
        'needy.so' => 'undefined symbol: weft_ir_from_the_future',
        'nameless.so' => "does not define the symbol 'weft_plugin'",
        'taken.so' => "'fuse', but that name is taken by a pass of weft's own",
        'twin.so' => "taken by the plugin 'probe.so'",
        'p.wir' => 'no shared object',
        'folder' => 'not a regular file',
        'absent.so' => 'No such file',
    );
    fails(probe("--plugin=$_"), 2, qr/the plugin '\Q$_\E'.*\Q$problems{$_}/, $_)
        for sort keys %problems;
    local $ENV{WEFT_PLUGIN_PATH} = 'absent::folder';
    prints(probe(), "96i64\n", 'from the path');
    prints(probe('--plugin=folder/other.so'), "96i64\n", 'a file is loaded once');
};

subtest 'options' => sub {
    prints(probe(qw(--pass-option=probe.times=-5 --pass-option=probe.mood=wild)), "80i64\n", 'set');
    fails(probe("--pass-option=$_->[0]"), 2, qr/\Q$_->[1]/, $_->[0]) for (
        ['probe.times=6', "expected -5..5 for probe.times, found '6'"],
        ['probe.times=1x', 'expected -5..5'],
        ['probe.mood=cal', 'expected calm|wild'],
        ['probe.size=1', "has no option 'size'"],
        ['fuse.size=1', 'does not begin with the name of a pass from a plugin'],
        ['probe', 'expected PASS.NAME=VALUE'],
    );
    like(weft(qw(passes --plugin=probe.so))->{out},
        qr/\Aprobe +-O0  Try the API \(from probe.so\)\n.*\n +probe.times=1 .*\(-5\.\.5\)$/m, 'listed');
};

subtest 'places' => sub {
    my @plain = grep { $_ ne 'probe' } @{ passes_run() };
    my @steps = grep { $plain[$_] eq 'cse' } 0 .. $#plain;
    for (['before:cse', $steps[0]], ['after:cse:2', $steps[1] + 1], ['after:cse:last', $steps[-1] + 1]) {
        my @expected = @plain;
        splice @expected, $_->[1], 0, 'probe';
        is_deeply(passes_run("--place-pass=probe=$_->[0]"), \@expected, $_->[0]);
    }
    like("@{ passes_run(qw(-O0 --place-pass=probe=after:fuse)) }", qr/enforce probe chunk-scans/,
        'by a pass that does not run');
    like("@{ passes_run('--plugin=folder/other.so', map { qq(--place-pass=$_=after:fuse) } qw(other probe)) }",
        qr/fuse probe other /, 'two at one place run in the order of loading');
    fails(probe("--place-pass=probe=$_"), 2, qr/cannot place the pass 'probe' .* at '$_'/, $_)
        for qw(fuse after:nothing after:fuse:2 after:fuse:0 after:fuse:x after:count-references);
    prints(probe('--passes=probe,simplify,probe'), "87i64\n", '--passes');
    fails(probe('--passes=simplify'), 0, qr/warning: the plugin 'probe.so' does not run/, 'left out');
    prints(probe('--disable-pass=probe'), "85i64\n", '--disable-pass');
    like(run("$WEFT-opt", qw(--plugin=probe.so --passes=probe p.wir))->{out}, qr/add %rest, 1i64/,
        'in weft-opt');
    like(run("$WEFT-inspect", qw(--html --plugin=probe.so p.wir -o -))->{out}, qr/"probe"/,
        'in weft-inspect');
};

subtest 'the cache' => sub {
    my $run = sub { weft({ input => '5' }, qw(run -O0 --backend=seq), @_, 'p.wir') };
    run(qw(cp probe.so changing.so));
    prints($run->('--plugin=changing.so'), "86i64\n", 'at first');
    prints($run->(qw(--plugin=changing.so --pass-option=probe.times=2)), "87i64\n", 'an option');
    my @array = qw(--plugin=changing.so --pass-option=probe.do=array);
    prints($run->(@array), "85i64\n", 'at one place');
    is($run->(@array, '--place-pass=probe=after:bufferize')->{status}, 1, 'and at another');
    build_probe('changing.so', 'ADDED=2');
    prints($run->('--plugin=changing.so'), "87i64\n", 'a changed plugin');

    write_script('edit', 'sed -f edits');
    for my $number (101, 102) {
        write_file('edits', qq(s/constant="100"/constant="$number"/\n));
        prints($run->('--pass-command=./edit'), ($number - 15) . "i64\n", 'what a command reads');
    }
};

subtest 'pass commands' => sub {
    prints(interpret('--pass-command=cat'), "85i64\n", 'found on the PATH');
    fails(interpret('--pass-command=cat -u'), 2, qr/cannot find the pass command 'cat -u'/, 'no shell');
    my %faults = (
        'echo "it says $1" >&2; exit 4' => qr/it says --a=b c\n.*'.\/bad' failed with status 4/,
        'kill -9 $$' => qr/'.\/bad' was ended by signal 9/,
        'true' => qr/'.\/bad' printed nothing/,
        'echo rubbish' => qr/^<output of bad>:1:.*'.\/bad' printed no valid IR/s,
        'printf "\377\000<"' => qr/'.\/bad' printed no valid IR/,
        q(sed 's/"100" type="i64"/"100" type="i32"/') => qr/`sub`.*'.\/bad' printed no valid IR/s,
        q(sed 's/<weft /&counted="true" /') => qr/'.\/bad' marked the module as counted/,
    );
    for (sort keys %faults) {
        write_script('bad', $_);
        fails(interpret('--pass-command=./bad', '--pass-option=bad.a=b c'), 1, $faults{$_}, $_);
    }
    fails(probe(qw(--pass-command=cat --place-pass=cat=before:probe --pass-option=probe.do=reject)),
        1, qr/no mul here.*\n +%triple/, 'later messages still show the source');

    my $sums = join '', map { "  %v$_: i64 = add %v@{[$_ - 1]}, 1i64\n" } 1 .. 5000;
    write_file('large.wir', "weft 1\nfunction \@main(%v0: i64) -> (i64) entry {\n$sums yield %v5000\n}\n");
    prints(weft({ input => '1' }, qw(run --backend=interp --pass-command=cat --passes=cat large.wir)),
        "5001i64\n", 'a module far larger than a pipe');
};

done_testing;
