#!/usr/bin/perl
# The XML form at its edges: odd bytes, great sizes, and documents that are wrong.
use strict;
use warnings;

use FindBin;
use lib "$FindBin::Bin/lib";
use Test::More;
use WeftTest;

use Encode qw(encode);

sub opt {
    my ($input, @options) = @_;
    return run({ input => $input }, "$WEFT-opt", @options, '-');
}

sub is_valid {
    my ($xml) = @_;
    my @command = (qw(xmllint --noout --huge --relaxng), "$ROOT/ir/weft-ir.rng", '-');
    return run({ input => $xml }, @command)->{status} == 0;
}

# Gives the XML.
sub round_trip {
    my ($source, $name) = @_;
    my $text = opt($source);
    my $xml = opt($source, '--to=xml');
    my $back = opt($xml->{out});
    is($text->{err} . $xml->{err} . $back->{err}, '', "$name: no complaint");
    ok($back->{status} == 0 && $back->{out} eq $text->{out}, "$name: reads back");
    return $xml->{out};
}

my $bytes = join('', map { sprintf '\\%02x', $_ } 1 .. 255)
    . '\\ef\\bf\\be\\ef\\bf\\bf\\ed\\a0\\80 caf\\c3\\a9 ]]> &amp;  \\\\41 \\\\';
my $odd = round_trip(<<"END", 'every byte in every string');
weft 1 counted
function @"$bytes"(%"$bytes": owned array<2 x u8>) -> (f64)
    entry "$bytes" ("$bytes" opaque "$bytes" 1) -> (_) at "$bytes":3:4 {
  check "$bytes" true at "$bytes.2":0:0
  %"": f64 = fma nan_f64, -nan_f64, nan0xfff0000000000001_f64 at unknown
  %1: array<1 x f32> = data[-0.0, 1e-45, -inf] 3i64
  %2: array<1 x bool> = data[] 0i64
  %3: f64 = call @"" %""
  yield %3
}
function @""(%x: f64) -> (f64) at unknown { yield %x }
END
ok(is_valid($odd), 'and the schema accepts it');
like($odd, qr/ caf\xc3\xa9 /, 'UTF-8 is written as it is');

sub nested {
    my ($depth) = @_;
    return "weft 1\nfunction \@main(%c: bool) -> () {\n"
        . "if true {\n" x $depth . "yield\n} { yield }\n" x $depth . "yield\n}\n";
}
my $deep = round_trip(nested(1999), 'the deepest nesting');
fails(opt(nested(2000)), 1, qr/nested more than 2000 deep/, 'one more is too deep for text');
my $level = '<op name="if"><operand ref="%c"/><region>';
fails(opt($deep =~ s/(<op name="yield"[^>]*>)/$level$1<\/region><region\/><\/op>/r),
    1, qr/^<stdin>:\d+:\d+: error: .*nested/, 'and for XML');
fails(opt('<weft version="1">' . '<a>' x 100_000), 1, qr/:1:\d+: error: .*nested too deeply/,
    'elements without end');

# libxml2 refuses text of over ten million bytes, unless it is told otherwise.
my $count = 500_000;
my $data = join ', ', ('-9223372036854775808') x $count;
round_trip("weft 1\nfunction \@f() -> () {\n%a: array<1 x i64> = data[$data] ${count}i64\nyield\n}",
    'long data');

my $sound = <<'END';
<weft version="1">
  <function name="main" file="a.fut" line="7" column="1">
    <entry name="main"><input/><output/></entry>
    <returns type="i32"/>
    <region>
      <parameter id="%x" type="i32"/>
      <op name="add" line="8" column="2">
        <operand ref="%x"/><operand constant="1" type="i32"/>
        <result id="%y" type="i32"/>
      </op>
      <op name="yield"><operand ref="%y"/></op>
    </region>
  </function>
</weft>
END
ok(is_valid($sound), 'children of different names may come in any order');
like(opt($sound)->{out}, qr/add %x, 1i32 at 8:2\n  yield %y at "<stdin>":11:7\n/,
    'an op with no position gets its place in the file');
my $declared = qq(<?xml version="1.0" encoding="UTF-16"?><!-- <op> -->$sound);
prints(opt(encode('UTF-16', $declared)), opt($sound)->{out}, 'UTF-16, and a comment');
prints(weft({ input => '41' }, 'run', '--dialect=xml', write_file('plain', $sound)), "42i32\n",
    '--dialect=xml');
weft('build', write_file('sound.wir.xml', $sound), '-o', 'sound');
prints(run({ input => '41' }, './sound'), "42i32\n", 'weft build');

# What to replace, with what, where the error is, what it says, and whether the schema sees it.
for (
    ['version="1"', 'version="2" new="x"', '1:16', 'expected version 1 .* found version 2', 1],
    [' version="1"', '', '1:1', 'needs the attribute `version`', 1],
    ['<weft ', '<weft xmlns="urn:x" ', '1:1', 'no namespaces', 1],
    ['</op>', '</po>', '10:12', 'malformed XML: .*mismatch', 1],
    ['"a.fut"', '"&secret;"', '2:39', 'malformed XML: .*secret', 1],
    ['"a.fut"', "\"\xff\"", '2:31', 'malformed XML', 1],
    ['"a.fut"', "\"\0\"", '2:31', 'a zero byte', 1],
    ['"a.fut"', '"a\\q"', '2:31', 'a byte from', 0],
    ['"a.fut"', '"a\\"', '2:31', 'a backslash is written', 0],
    ['"add"', '"plus"', '7:17', 'expected an op, found `plus`', 1],
    ['"add"', '"add" colour="red"', '7:30', 'cannot have the attribute `colour`', 1],
    ['"add"', '"add" exact="yes"', '7:29', 'expected `true` or `false`', 1],
    ['"add"', '"add" unique="true"', '7:7', 'unique', 1],
    ['"add"', '"neg"', '7:7', 'operand', 1],
    ['"add"', '"call" callee="f"', '7:31', '"f" is not defined', 0],
    ['"add"', '"data"', '7:7', 'expected 1 <data>', 1],
    ['line="8"', 'line="-8"', '7:28', 'expected a number', 1],
    ['<result', '<region/><result', '9:9', 'expected 0 <region>', 1],
    ['<result', '<note/><result', '9:9', '<op> cannot hold <note>', 1],
    ['<result', 'words<result', '7:7', '<op> cannot hold text', 1],
    ['ref="%x"', 'ref="%y"', '8:23', '%y is not defined here', 0],
    ['ref="%x"', 'ref="x"', '8:23', "expected a value's label", 1],
    ['id="%y"', 'id="%x"', '9:21', '%x is already defined', 0],
    ['"1" type', '"1.5" type', '8:47', 'expected a scalar of type i32', 0],
    ['"1" type="i32"', '"1" type="i64"', '7:7', 'i64', 0],
    ['"1" type="i32"', '"1" type="()"', '8:56', 'expected a scalar type', 0],
    ['<returns type="i32"', '<returns type="(i32"', '4:20', 'the end of the attribute', 0],
    ['<returns', '<entry name="b"/><returns', '4:5', 'at most one <entry>', 1],
) {
    my ($old, $new, $place, $message, $breaks_schema) = @$_;
    my $xml = $sound =~ s/\Q$old\E/$new/r;
    fails(opt($xml), 1, qr/\A<stdin>:$place: error: .*$message.*\n.*\n +\^\n/, $message);
    ok(!is_valid($xml), 'which the schema refuses too') if $breaks_schema;
}

my @unlocated = grep { opt(substr $sound, 0, $_)->{err} !~ /\A<stdin>:\d+:\d+: error: / }
    map { 7 * $_ } 0 .. (length($sound) - 2) / 7;
is("@unlocated", '', 'a document that is cut short gets a located error');

write_file('secret.txt', 'swordfish');
for my $doctype ('<!DOCTYPE weft SYSTEM "secret.txt">',
    qq(<!DOCTYPE weft [<!ENTITY secret SYSTEM "$SCRATCH/secret.txt">]>))
{
    my $result = opt("$doctype\n" . $sound =~ s/<region>/<region>&secret;/r);
    fails($result, 1, qr/\A<stdin>:1:1: error: a DOCTYPE is not allowed/, 'a DOCTYPE is refused');
    unlike($result->{out} . $result->{err}, qr/swordfish/, 'and its file is not shown');
}

my $ill_typed = qq(weft 1\nfunction \@f() -> (i32) at "a.fut":1:1 {\n  yield true at 9:9\n}\n);
fails(opt($ill_typed), 1, qr/\A<stdin>:2:1: error: .*\n.*\n +\^\n/,
    'in text too, the verifier points into the IR and not at its source');

done_testing;
