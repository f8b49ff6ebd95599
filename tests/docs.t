#!/usr/bin/perl
# The examples in README.md and docs/ work.
#
# A ```futhark block is a whole program, and goes through `weft test`. If its first line is
# `-- NAME.fut`, it is saved under that name for the commands on its page.
# So is a ```c block that opens with `/* NAME.c`. $WEFT_ROOT is the checkout.
# In a ```console block, a line that starts with `$ ` is run by a shell, and the lines below it are
# what it prints, where `...` stands for any text. A ```sh block is not run.
# Arguments, as in `perl tests/docs.t docs/ir.md`, choose the pages.
use strict;
use warnings;

use FindBin;
use lib "$FindBin::Bin/lib";
use Test::More;
use WeftTest;

use File::Basename qw(basename dirname);
use File::Path qw(make_path);

# Each block's line and text.
sub blocks {
    my ($text, $language) = @_;
    my @blocks;
    while ($text =~ /^```$language\n(.*?)^```$/msg) {
        my ($body, $before) = ($1, substr $text, 0, $-[0]);
        push @blocks, [1 + ($before =~ tr/\n//), $body];
    }
    return @blocks;
}

sub pattern_of {
    my ($expected) = @_;
    my @lines = map { $_ eq "...\n" ? '(?:.*\n)*' : quotemeta($_) =~ s/(\\\.){3}/.*/gr }
        split /^/, $expected;
    return '\A' . join('', @lines) . '\z';
}

sub test_console {
    my ($place, $block) = @_;
    like($block, qr/\A\$ /, "$place starts with a command");
    while ($block =~ /^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)/mg) {
        my ($command, $expected) = ($1, $2);
        my $result = run({ env => { PATH => "$SCRATCH/bin:$ENV{PATH}" } },
            'sh', '-c', "exec 2>&1\n$command");
        my $pattern = pattern_of($expected);
        like($result->{out}, qr/$pattern/, "$place: $command");
        is($result->{status}, 0, 'and it succeeds') if $expected !~ /error/;
    }
}

# Commands run as if from the root of a built checkout, but write nothing there.
sub enter_page_directory {
    my ($page) = @_;
    make_path("$SCRATCH/pages/$page/build");
    chdir "$SCRATCH/pages/$page" or die "cannot enter the directory for $page: $!";
    symlink "$SCRATCH/bin", 'build/bin';
    symlink dirname($WEFT) . '/../plugins', 'build/plugins';
    run('cp', '-R', "$ROOT/docs", "$ROOT/tests", '.');
}

$ENV{WEFT_ROOT} = $ROOT;
make_path('bin');
symlink $WEFT, 'bin/weft';
symlink $_, 'bin/' . basename($_) for glob "'$WEFT'-*";
for my $path (grep({ -f } "$ROOT/README.md"), files_under(qr/\.md$/, "$ROOT/docs")) {
    my $page = $path =~ s/^\Q$ROOT\E\///r;
    next if @ARGV && !grep { $_ eq $page } @ARGV;
    my $text = read_file($path);
    enter_page_directory($page);
    $_->[1] =~ m{\A/\* ([\w-]+\.c)\b} and write_file($1, $_->[1]) for blocks($text, 'c');
    for (blocks($text, 'futhark')) {
        my ($line, $program) = @$_;
        my $name = $program =~ /\A-- ([\w-]+\.fut)\b/ ? $1 : "line-$line.fut";
        passes_weft_test("$page:$line", {}, '--verify-each', write_file($name, $program));
    }
    test_console("$page:$_->[0]", $_->[1]) for blocks($text, 'console');

    my @links = ($text =~ s/^```.*?^```$//msgr =~ s/`[^`]*`//gr) =~ /\]\(([^):#]+)(?:#[^)]*)?\)/g;
    is_deeply([grep { !-e dirname($path) . "/$_" } @links], [], "$page has no broken links");
}

done_testing;
