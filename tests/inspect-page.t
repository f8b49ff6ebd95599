#!/usr/bin/perl
# The page of weft-inspect, used in a browser with the mouse and the keyboard.
use strict;
use warnings;
use utf8;

use FindBin;
use lib "$FindBin::Bin/lib";
use Browser;
use Test::More;
use WeftTest;

my $browser = Browser->new($SCRATCH);
my $page_count = 0;

sub visit {
    my $page = "$SCRATCH/" . $page_count++ . '.html';
    prints(run("$WEFT-inspect", '--html', '-o', $page, @_), '', 'the page is written');
    $browser->visit($page);
}

# The texts of the elements, without their indentation.
sub texts {
    return [map { s/^\s+//r } @{ $browser->texts($_[0]) }];
}

sub text {
    return join "\n", @{ texts($_[0]) };
}

sub first_lit_is_visible {
    my ($pane) = @_;
    return $browser->evaluate(<<"END");
[document.querySelector('#$pane .lit')].every(row => {
    const box = row.getBoundingClientRect();
    return row.contains(document.elementFromPoint(box.x + 5, box.y + box.height / 2));
})
END
}

write_file('scale.fut', "let scale (x: f64): f64 =\n  x * 1.25\n");
write_file('main.fut', <<'END');
import "scale"
-- Nothing comes of this line.
let main (xs: []f64): []f64 =
  let ys = map (\x -> x - 7.5) xs
  in map scale ys
END

subtest 'choosing lines' => sub {
    visit(qw(-O1 main.fut));
    my ($program) = weft(qw(emit -O1 main.fut))->{out} =~ m{^/\* The program\. \*/\n\n(.*)}ms;
    is_deeply($browser->texts('#c .row'), [split /\n/, $program], 'the C is that of weft emit');
    is_deeply($browser->texts('#ir .row:not(.removed)'),
        [split /\n/, weft(qw(emit -O1 --to=ir --no-positions main.fut))->{out}], 'and the IR');

    $browser->click('#source .row', 'let ys');
    like(text('#ir .lit.row'), qr/= sub %x, 7\.5f64/, 'a source line lights its IR');
    like(text('#c .lit'), qr/- 7\.5/, 'and its C');
    unlike(text('#ir .lit.row'), qr/1\.25|parallel/, 'and no other');

    $browser->click('#ir .row', '1.25');
    is(text('#source .lit'), 'x * 1.25', 'a line of IR leads to an imported file');
    like(text('#c .lit'), qr/\A.*\* 1\.25.*\z/, 'and to the C that its op is folded into');

    $browser->click('#c .row', 'for (');
    is(text('#source .lit'), 'in map scale ys', 'a line of C leads back, from a parallel loop');
    $browser->click('#source .row', 'Nothing');
    is(text('#ir .lit, #c .lit'), '', 'a comment lights nothing');
    $browser->press(qw(ArrowDown ArrowDown));
    like(text('#c .lit'), qr/- 7\.5/, 'the arrow keys choose a line');
    $browser->press('Escape');
    is(text('.lit'), '', 'and Escape clears it');
};

subtest 'choosing passes' => sub {
    $browser->click('#stages button', 'fuse');
    is(text('#stage-name'), 'IR after fuse', 'by the mouse');
    like(text('#ir .removed'), qr/%ys: .* = generate/, 'the fused array is marked');
    like(text('#remarks li'), qr/^applied4:\d+.*`ys`/m, 'and has a remark');
    $browser->click('#remarks button', '`ys`');
    like(text('#source .lit'), qr/let ys/, 'which leads to its line');
    $browser->click('#stages button', '(input)');
    $browser->press('ArrowDown');
    is(text('#stage-name, #changes'), "IR after split-tuples\nchanged nothing", 'by an arrow key');
    like(text('#stages [aria-current]'), qr/no change/, 'the list says so too');
    is(text('#ir .added, #ir .removed, #ir .changed, #remarks li'), '', 'and nothing is marked');
    $browser->press(']');
    is(text('#stage-name'), 'IR after inline', 'by a bracket');
};

subtest 'the look' => sub {
    my $background = 'getComputedStyle(document.body).backgroundColor';
    my %colors;
    for my $scheme (qw(light dark)) {
        $browser->command('Emulation.setEmulatedMedia',
            features => [{ name => 'prefers-color-scheme', value => $scheme }]);
        $colors{$scheme} = $browser->evaluate($background);
    }
    isnt($colors{dark}, $colors{light}, 'it follows the system');
    $browser->click('#theme');
    is($browser->evaluate($background), $colors{light}, 'unless told otherwise');

    $browser->resize(380, 700);
    ok($browser->evaluate('document.documentElement.scrollWidth <= 380'), 'it fits when narrow');
    $browser->click('#source .row', 'let ys');
    ok(first_lit_is_visible($_), "where the $_ pane still shows its lines") for qw(ir c);
    $browser->click('[aria-controls=c]');
    is($browser->evaluate('document.getElementById("c").offsetHeight'), 0, 'a pane can be hidden');
    $browser->resize(1500, 800);
};

# Once `cse` has removed the second op, every later value has another number.
for my $length (5, 3000) {
    subtest "the changes among $length renumbered values" => sub {
        my $chain = join '',
            map { sprintf "  %%%d: i64 = mul %%%d, %%n\n", $_ + 1, $_ } 2 .. $length;
        my $last = $length + 1;
        visit('--passes=cse', write_file('chain.wir', <<"END"));
weft 1
function \@main(%n: i64) -> (i64) entry {
  %0: i64 = neg %n
  %1: i64 = neg %n
  %2: i64 = sub %0, %1
$chain  yield %$last
}
END
        is(text('#changes'), '−1 ~1', 'are two');
        is(text('#ir .removed'), '%1: i64 = neg %n', 'the op that went');
        is(text('#ir .changed'), '%1: i64 = sub %0, %0', 'and its user');
        $browser->press('d');
        is(text('#ir [aria-selected=true]'), '%1: i64 = neg %n', 'which a key goes to');
    };
}

subtest 'a long listing' => sub {
    cmp_ok(scalar @{ texts('.row') }, '<', 1000, 'has elements only for the rows near the view');
    $browser->click('#source .row');
    $browser->press(qw(End ArrowUp ArrowUp));
    is(text('#ir .lit'), '%3000: i64 = mul %2999, %n', 'its far end lights up');
    ok(first_lit_is_visible($_), "and the $_ pane scrolls there") for qw(source ir c);
};

subtest "users' text stays text" => sub {
    my $text = q{</script><!--<script><img src=x> &amp; {{data}} ' \\};
    my $path = write_file("$text\"\xff.wir", <<"END");
weft 1
// $text " \xff
function \@main(%ok: bool) -> () entry {
  check "$text\\" %ok
  yield at "$text\\":1:1
}
END
    visit($path);
    is(text('#stage-name'), 'IR', 'an IR file opens as it is');
    is_deeply(texts('#files option'), ["$text\"\x{fffd}.wir", $text], 'in paths');
    is(texts('#source .row')->[1], "// $text \" \x{fffd}", 'in a comment');
    like(text("#$_ .row"), qr/\Q$text/, "in a message in the $_ pane") for qw(ir c);
    is($browser->evaluate('document.images.length'), 0, 'none of it is markup');
    $browser->click('#ir .row', 'yield');
    like(text('#source .notice'), qr/does not hold its text/, 'a file that is only named says so');
};

visit(qw(--backend=interp main.fut));
like(text('#c .notice'), qr/no C/, 'the interpreter has no C');
is_deeply($browser->problems, [], 'no page threw an error or tried to load anything');
undef $browser;

done_testing;
