# Headless Chromium, driven with real mouse and key events by the DevTools protocol over a pipe.
package Browser;

use strict;
use warnings;

use File::Temp qw(tempdir);
use IO::Handle;
use JSON::PP;
use POSIX qw(_exit dup dup2);

# A guard against hangs, not a test of speed.
my $PATIENCE_SECONDS = 300;

my @FLAGS = qw(
    --headless --disable-gpu --disable-quic --no-first-run --disable-background-networking
    --disable-component-update --disable-sync --remote-debugging-pipe
);

my %KEY_CODES = (Tab => 9, Enter => 13, Escape => 27, End => 35, Home => 36, ArrowDown => 40);

# Chromium reads commands from descriptor 3, and answers on 4.
sub exec_chromium {
    my ($profile, @pipes) = @_;
    my @copies = map { dup(fileno $_) } @pipes, @pipes;
    dup2($copies[2], 3);
    dup2($copies[3], 4);
    open STDOUT, '>', "$profile/log" or _exit(126);
    open STDERR, '>&', \*STDOUT or _exit(126);
    # It will not start as root with its sandbox.
    exec 'chromium', @FLAGS, "--user-data-dir=$profile", $> == 0 ? '--no-sandbox' : ()
        or _exit(127);
}

sub new {
    my ($class, $directory) = @_;
    my $profile = tempdir(DIR => $directory);
    pipe my $its_input, my $commands or die "cannot make a pipe: $!";
    pipe my $answers, my $its_output or die "cannot make a pipe: $!";
    my $pid = fork // die "cannot fork: $!";
    exec_chromium($profile, $its_input, $its_output) unless $pid;
    close $_ for $its_input, $its_output;
    $commands->autoflush;

    my $self = bless { pid => $pid, commands => $commands, answers => $answers, problems => [] },
        $class;
    my $target = $self->command('Target.createTarget', url => 'about:blank')->{targetId};
    $self->{session} = $self->command('Target.attachToTarget', targetId => $target,
        flatten => JSON::PP::true)->{sessionId};
    $self->command("$_.enable") for qw(Page Runtime Log);
    $self->resize(1500, 800);
    return $self;
}

sub receive {
    my ($self) = @_;
    local $/ = "\0";
    local $SIG{ALRM} = sub { die "Chromium does not answer\n" };
    alarm $PATIENCE_SECONDS;
    my $bytes = readline($self->{answers}) // die "Chromium has gone\n";
    alarm 0;
    chomp $bytes;
    my $message = decode_json($bytes);
    my $event = $message->{method} // '';
    $self->{loaded} = 1 if $event eq 'Page.loadEventFired';
    push @{ $self->{problems} }, $message->{params}
        if $event eq 'Runtime.exceptionThrown' || $event eq 'Log.entryAdded';
    return $message;
}

sub command {
    my ($self, $method, %parameters) = @_;
    my %request = (id => ++$self->{last_id}, method => $method, params => \%parameters);
    $request{sessionId} = $self->{session} if $self->{session};
    print { $self->{commands} } encode_json(\%request), "\0";
    my $message = $self->receive;
    $message = $self->receive until ($message->{id} // 0) == $request{id};
    die "$method: $message->{error}{message}\n" if $message->{error};
    return $message->{result};
}

# The exceptions and complaints of the pages so far.
sub problems {
    my ($self) = @_;
    return $self->{problems};
}

sub resize {
    my ($self, $width, $height) = @_;
    $self->command('Emulation.setDeviceMetricsOverride', width => $width, height => $height,
        deviceScaleFactor => 1, mobile => JSON::PP::false);
}

sub visit {
    my ($self, $path) = @_;
    $self->{loaded} = 0;
    $self->command('Page.navigate', url => "file://$path");
    $self->receive until $self->{loaded};
}

# The value of a JavaScript expression, once the page has been drawn.
sub evaluate {
    my ($self, $expression) = @_;
    my $result = $self->command('Runtime.evaluate',
        expression => "new Promise(requestAnimationFrame).then(() => ($expression))",
        awaitPromise => JSON::PP::true, returnByValue => JSON::PP::true);
    die "$expression: $result->{result}{description}\n" if $result->{exceptionDetails};
    return $result->{result}{value};
}

sub texts {
    my ($self, $selector) = @_;
    return $self->evaluate("[...document.querySelectorAll('$selector')].map(e => e.textContent)");
}

# Clicks near the left edge of the first element that matches and holds the text.
sub click {
    my ($self, $selector, $text) = @_;
    my $wanted = JSON::PP->new->allow_nonref->encode($text // '');
    my $found = "[...document.querySelectorAll('$selector')]"
        . ".find(e => e.textContent.includes($wanted))";
    $self->evaluate("$found.scrollIntoView({block: 'nearest', inline: 'start'})");
    my $box = $self->evaluate("$found.getBoundingClientRect().toJSON()");
    $self->command('Input.dispatchMouseEvent', type => $_, button => 'left', clickCount => 1,
        x => $box->{x} + 5, y => $box->{y} + $box->{height} / 2)
        for qw(mousePressed mouseReleased);
}

sub press {
    my ($self, @keys) = @_;
    for my $key (@keys) {
        $self->command('Input.dispatchKeyEvent', type => $_, key => $key,
            windowsVirtualKeyCode => $KEY_CODES{$key} // 0) for qw(keyDown keyUp);
    }
}

# Chromium ends when its pipe closes.
sub DESTROY {
    my ($self) = @_;
    local $?;
    close $self->{commands};
    waitpid $self->{pid}, 0;
}

1;
