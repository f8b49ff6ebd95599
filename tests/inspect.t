#!/usr/bin/perl
# The text, JSON and DOT views of weft-inspect, and its command line.
use strict;
use warnings;

use FindBin;
use lib "$FindBin::Bin/lib";
use Test::More;
use WeftTest;

use JSON::PP;

sub inspect {
    return run("$WEFT-inspect", @_);
}

sub survey {
    my $result = inspect('--json', @_);
    die "status $result->{status}: $result->{err}" if $result->{status};
    return decode_json($result->{out});
}

write_file('nest.wir', <<'END');
weft 1
function @twice(%x: f32) -> (f32) {
  %y: f32 = add %x, %x
  yield %y
}
function @main(%xs: array<1 x f32>, %n: i64) -> (array<1 x f32>) entry "go" {
  %out: buffer<1 x f32> = thaw %xs
  %0: i64 = add %n, 1i64
  %1: i64 = mul %0, 2i64
  parallel 1i64, %1, 9.0f64 (%i: i64) {
    forall 0i64, 3i64 (%j: i64) {
      %scratch: buffer<2 x i8> = alloc %i, 5i64 at "other.fut":7:2
      %v: <4 x f32> = load_lanes %xs, true, %j
      yield
    }
    %z: f32 = call @twice 1.0f32
    %w: f32 = call @twice %z
    yield
  }
  while {
    yield false
  } {
    yield
  }
  %done: array<1 x f32> = freeze %out
  %again: buffer<1 x f32> = thaw unique %done
  %result: array<1 x f32> = freeze %again at unknown
  yield %result
}
END

prints(inspect('nest.wir'), <<'END', 'an IR file is reported as it is');
nest.wir, after 0 passes: 2 functions, 20 ops, 3 loops, 2 allocations

function @twice(%x: f32) -> (f32) at 2:1
  2 ops: 1 add, 1 yield

function @main(%xs: array<1 x f32>, %n: i64) -> (array<1 x f32>) at 6:1, entry "go"
  18 ops: 5 yield, 2 call, 2 thaw, 2 freeze, 1 add, 1 mul, 1 while, 1 alloc, 1 forall, 1 parallel,
    1 load_lanes
  calls: @twice
  loops:
    parallel at 10:3, 1 .. (%n + 1) * 2, on threads
      forall at 11:5, 0 .. 3, 4 lanes
    while at 20:3
  allocations:
    thaw at 7:3, %out: buffer<1 x f32>, [dim[0](%xs)], only if shared
    alloc at other.fut:7:2, %scratch: buffer<2 x i8>, [%i][5], inside 2 loops
END

subtest 'the shape of the JSON' => sub {
    my ($true, $false) = (JSON::PP::true, JSON::PP::false);
    my $at = sub { (position => { line => $_[0], column => $_[1], file => $_[2] // 'nest.wir' }) };
    my $known = sub { +{ text => "$_[0]", constant => $_[0] } };
    my $unknown = sub { +{ text => $_[0], constant => undef } };
    my %ops = (yield => 5, call => 2, thaw => 2, freeze => 2,
        map { $_ => 1 } qw(add mul while alloc forall parallel load_lanes));
    my %twice = (
        name => 'twice', entry => undef, $at->(2, 1), calls => [], loops => [], allocations => [],
        parameters => [{ value => '%x', name => 'x', type => 'f32' }],
        results => [{ type => 'f32' }], op_count => 2, ops => { add => 1, yield => 1 },
    );
    my %main = (
        name => 'main', entry => 'go', $at->(6, 1), calls => ['twice'],
        parameters => [{ value => '%xs', name => 'xs', type => 'array<1 x f32>' },
            { value => '%n', name => 'n', type => 'i64' }],
        results => [{ type => 'array<1 x f32>' }], op_count => 18, ops => \%ops,
        loops => [
            { kind => 'parallel', $at->(10, 3), depth => 0, parent => undef, lanes => 1,
                ranges => [{ begin => $known->(1), end => $unknown->('(%n + 1) * 2') }],
                parallel => $true },
            { kind => 'forall', $at->(11, 5), depth => 1, parent => 0, lanes => 4,
                ranges => [{ begin => $known->(0), end => $known->(3) }], parallel => $false },
            { kind => 'while', $at->(20, 3), depth => 0, parent => undef, lanes => 1,
                ranges => [], parallel => $false },
        ],
        allocations => [
            { kind => 'thaw', $at->(7, 3), depth => 0, parent => undef, value => '%out',
                name => 'out', type => 'buffer<1 x f32>', only_if_shared => $true,
                extents => [$unknown->('dim[0](%xs)')] },
            { kind => 'alloc', $at->(7, 2, 'other.fut'), depth => 2, parent => 1,
                value => '%scratch', name => 'scratch', type => 'buffer<2 x i8>',
                only_if_shared => $false, extents => [$unknown->('%i'), $known->(5)] },
        ],
    );
    is_deeply(survey('nest.wir'), {
        format => 'weft-inspect', version => 1, file => 'nest.wir', passes => [], op_count => 20,
        ops => { %ops, add => 2, yield => 6 }, functions => [\%twice, \%main],
    }, 'every key');
};

write_file('sum.fut', "let main (n: i32): i32 = reduce (+) 0 (map (\\i -> i * i) (iota n))\n");

subtest 'which passes run' => sub {
    ok(!survey('sum.fut')->{ops}{generate}, 'a source is optimized');
    is(survey('--passes=', 'sum.fut')->{ops}{generate}, 2, 'unless --passes= is given');
    is_deeply(survey('--passes=cse,fuse', 'sum.fut')->{passes}, [qw(cse fuse)], 'none is added');
    weft(qw(emit --to=ir --passes= sum.fut -o sum.wir));
    is(survey('sum.wir')->{ops}{generate}, 2, 'IR is left alone');
    weft(qw(emit --to=xml --passes= sum.fut -o sum.xml));
    is(survey('sum.xml')->{ops}{generate}, 2, 'in XML too');
    ok(!survey($_, 'sum.wir')->{ops}{generate}, "but not with $_")
        for qw(-O2 --passes=bufferize --disable-pass=cse);
};

# The graph as Graphviz reads it: its clusters and nodes by label, and its edges.
sub draw {
    my $drawn = run({ input => inspect('--dot', @_)->{out} }, 'dot', '-Tjson');
    is($drawn->{status} . $drawn->{err}, '0', 'dot has no complaint');
    my $graph = decode_json($drawn->{out});
    for my $object (@{ $graph->{objects} }) {
        $object->{shown} = join ' | ', map { $_->{text} // () } @{ $object->{_ldraw_} };
    }
    return $graph;
}

subtest 'graphs' => sub {
    my $graph = draw('nest.wir');
    my @objects = @{ $graph->{objects} };
    my %edges = map { ("$objects[$_->{tail}]{shown} -> $objects[$_->{head}]{shown}" => 1) }
        @{ $graph->{edges} };
    ok($edges{$_}, $_) for (
        '@main | 6:1 -> @twice | 2:1',
        '%n: i64 -> %0: i64 = add %n, 1i64 | 8:3',
        '%i: i64 -> %scratch: buffer<2 x i8> = alloc %i, 5i64 | "other.fut":7:2',
        'forall 0, 3 | 11:5 -> %j: i64',
    );
    my %by_label = map { $_->{shown} => $_ } @objects;
    is_deeply([map { $objects[$_]{shown} } @{ $by_label{'parallel: body'}{subgraphs} }],
        ['forall: body'], 'regions nest as clusters');
    is(scalar @{ $by_label{'forall: body'}{nodes} }, 3, 'which hold only their own values');
};

subtest "users' text stays text" => sub {
    my $spelled = '"a\\"b\\\\N&lt;</script><!--\\ff\\0a"';
    my $decoded = "a\"b\\N&lt;</script><!--\x{fffd}\n";
    my $path = write_file("q\"\\<!--\xff.wir", <<"END");
weft 1
function \@$spelled(%$spelled: bool) -> () entry $spelled {
  check $spelled %$spelled at $spelled:1:2
  yield
}
END
    my $survey = survey($path);
    my $function = $survey->{functions}[0];
    is($survey->{file}, "q\"\\<!--\x{fffd}.wir", 'a path in JSON');
    is_deeply([@$function{qw(name entry)}, $function->{parameters}[0]{name}], [($decoded) x 3],
        'names in JSON');
    my %shown = map { $_->{shown} => 1 } @{ draw($path)->{objects} };
    ok($shown{$_}, "$_ in DOT") for "\@$spelled", "check $spelled %$spelled | $spelled:1:2";
};

for my $view ([], ['--json'], ['--dot'], [qw(--html -o -)]) {
    my @command = (@$view, "$ROOT/docs/examples/mandelbrot.fut");
    prints(inspect(@command), inspect(@command)->{out}, "the same bytes each time: @$view");
}

fails(inspect(@$_, qw(-o out sum.fut)), 2, qr/only one of/, "@$_ is wrong usage")
    for [qw(--json --dot)], [qw(--json --html)], [qw(--dot --html)];
fails(inspect(qw(--html sum.fut)), 2, qr/needs -o/, 'a page needs a file');
fails(inspect(qw(--html sum.fut -o sum.fut)), 2, qr/would overwrite/, 'which is not the input');
fails(inspect(qw(--html -o out), write_file('bad.fut', "let main = nothing\n")), 1,
    qr/bad\.fut:1:12: error/, 'a bad program gets its error');
ok(!-e 'out', 'and nothing is written');

done_testing;
