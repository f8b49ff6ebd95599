#!/usr/bin/perl
# weft-opt, and its --bisect.
use strict;
use warnings;

use FindBin;
use lib "$FindBin::Bin/lib";
use Test::More;
use WeftTest;

sub opt {
    my ($input, @arguments) = @_;
    return run({ input => $input }, "$WEFT-opt", @arguments);
}

my $sum = <<'END';
weft 1

function @main() -> (i32) entry "main" () -> (_) {
  %x: i32 = add 1i32, 2i32
  yield %x
}
END
write_file('sum.wir', $sum);
prints(opt('', '--no-positions', 'sum.wir'), $sum, 'no pass runs unless it is named');
prints(opt($sum, qw(--no-positions --passes=simplify -)), $sum =~ s/  %x.*\n.*/  yield 3i32/r,
    'and then no other does');
fails(opt("weft 1 function \@f(%x: i8) -> () { %a: array<1 x i8> = array %x\nyield }",
        qw(--passes=count-references -)), 1, qr/`array` must be lowered/, 'passes out of order');
like(opt($sum, qw(-O1 -))->{out}, qr/\Aweft 1 counted\n/, '-O asks for the pipeline');
prints(opt('', qw(--to=xml -o sum.wir.xml sum.wir)), '', '-o');
prints(opt(read_file('sum.wir.xml'), qw(--no-positions -)), $sum, 'XML on standard input');
prints(weft({ input => read_file('sum.wir.xml') }, qw(run --backend=interp -)), "3i32\n",
    'weft run -');
prints(weft({ input => 'let main = 4' }, qw(check --dialect=futhark -)), '', 'weft check -');
fails(opt('', qw(sum.wir -o sum.wir)), 2, qr/would overwrite/, 'the input is kept');
fails(opt('', qw(--to=c sum.wir)), 2, qr/weft emit/, 'it prints no C');
fails(opt('', qw(sum.wir -- -e main)), 2, qr/only --bisect/, 'arguments without --bisect');
fails(opt('weft 2', '-'), 1, qr/\A<stdin>:1:1: error: .*version 2/, 'a newer version');

write_file('lies.wir', <<'END');
weft 1
function @overflow(%x: i32) -> (i64) entry {
  %next: i32 = add exact %x, 1i32
  %grows: bool = lt %x, %next
  %answer: i64 = convert %grows
  yield %answer
}
function @failing(%x: i32) -> () entry {
  %next: i32 = add exact %x, 1i32
  %grows: bool = lt %x, %next
  check "it wrapped" %grows
  yield
}
function @undefined(%xs: array<1 x i32>) -> () entry {
  %unused: i32 = index %xs, 5i64
  yield
}
function @regrouped(%n: i64) -> (f64) entry {
  %total: f64 = reduce 0i64, %n, 0.0f64 (%i: i64, %so_far: f64) {
    %x: f64 = convert %i
    %small: f64 = mul %x, 1e-12f64
    %next: f64 = add %so_far, %small
    yield %next
  } (%left: f64, %right: f64) {
    %joined: f64 = sub %left, %right
    yield %joined
  }
  yield %total
}
END

sub bisect {
    my ($entry, $input, @options) = @_;
    return opt($input, '--bisect', @options, 'lies.wir', '--', '-e', $entry);
}

sub finds {
    my ($result, $pattern, $name) = @_;
    local $Test::Builder::Level = $Test::Builder::Level + 1;
    ok($result->{status} == 3 && $result->{out} =~ $pattern, $name) or diag explain $result;
}

my $passes = '--passes=cse,remove-checks,simplify';
prints(bisect('overflow', '5', $passes), "no pass changes the answer (3 ran)\nanswer:\n  1i64\n",
    'a flag that is true of this input');
is_deeply(bisect('overflow', '2147483647', $passes), { status => 3, err => '', out => <<'END' },
pass 2, 'remove-checks', changes the answer: result 1 was 0i64, and is 1i64
before:
  0i64
after:
  1i64
END
    'a flag that is a lie');
finds(bisect('failing', '2147483647'), qr/now finishes\nbefore:\n  lies.wir:11:3: error: it wrapped/,
    'a failure that goes away');
finds(bisect('undefined', '[1]'), qr/'simplify'.*now finishes\nbefore:\n.*undefined behaviour/,
    'undefined behaviour that goes away');
finds(bisect('regrouped', '100000'), qr/'(bufferize|vectorize|parallelize)', changes the answer/,
    'a reduce that may not be regrouped');

write_file('honest.wir', read_file('lies.wir') =~ s/sub %left/add %left/r);
my $honest = opt('100000', qw(--bisect honest.wir -- --entry-point=regrouped));
is($honest->{status}, 0, 'a sum that may be');
like($honest->{out}, qr/changes only how floats round\n(.*\n)*no pass changes/, 'only rounds anew');

my $long = write_file('long.fut', 'let main (n: i32) = iota n');
like(opt('100000', qw(--bisect -O0), $long)->{out}, qr/\n  \[0i32, 1i32, .{300,400}\.\.\.\n\z/,
    'a source file will do, and a long answer is cut');

fails(bisect('absent', ''), 1, qr/no entry point 'absent'/, 'a missing entry point');
fails(bisect('overflow', 'x'), 1, qr/\A<stdin>:1:1: error: .*\n  in input 1/, 'bad input');
fails(opt('', qw(--bisect lies.wir -- -b)), 2, qr/expected -e/, 'another option');
fails(opt(read_file('lies.wir'), qw(--bisect - -- -e overflow)), 2, qr/must be in a file/,
    'IR and input cannot share standard input');
is(opt($sum, qw(--bisect -))->{status}, 0, 'unless there is no input');
fails(opt(opt($sum, qw(-O0 -))->{out}, qw(--bisect -)), 2, qr/no pass can run/, 'counted IR');

done_testing;
