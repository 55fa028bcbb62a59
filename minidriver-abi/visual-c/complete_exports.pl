# usage: complete_exports.pl INPUT OUTPUT KIND DLL_NAME NM OBJECT...
#
# Copies a module definition file, and gives each C++ function that it lists by a plain name its mangled one. A
# SHARED_LIBRARY exports that name too, for the modules that link it.
use strict;
use warnings;
use File::Basename;
use File::Path 'make_path';
use lib dirname(__FILE__);
use WindowsFiles;

my ($input, $output, $kind, $dll, $nm, @objects) = @ARGV;
my (%plain, %mangled);
open my $symbols, '-|', $nm, qw(--defined-only --extern-only --format=posix), @objects or die "cannot run $nm: $!\n";
while (<$symbols>) {
    my ($symbol) = /^(\S+) [A-Z] / or next;
    $plain{$symbol} = 1;
    $mangled{substr $2, 0, $1}{$symbol} = 1 if $symbol =~ /^_Z(\d+)(.*)/;
}

my $bytes = read_bytes($input);
my @lines = split /\r\n?|\n/, (from_utf16($bytes) // $bytes) =~ s/^\xEF\xBB\xBF//r;
my ($in_exports, %more);
for (@lines) {
    s/;.*//;
    # Importers take the DLL's name from here, and the file may have been given another.
    s/^\s*LIBRARY\b.*/LIBRARY "$dll"/;
    s/^\s*DESCRIPTION\b.*//;
    my $heading = s/^(\s*EXPORTS\b)// ? $1 : '';
    $in_exports = 1 if $heading;
    if ($in_exports && /^\s*(\w+)(?:\s*=\s*(\w+))?(?=\s|$)(?!\s*=)(.*)/ && !$plain{$2 // $1}) {
        my ($name, $inner, $rest) = ($1, $2 // $1, $3);
        my @found = sort keys %{$mangled{$inner} // {}};
        die "$input: $inner is overloaded, so its plain name cannot be exported\n" if @found > 1;
        $_ = "    $name=$found[0]$rest" if @found;
        $_ .= "\n    $found[0]" if @found && $kind eq 'SHARED_LIBRARY' && !$more{$found[0]}++;
    }
    $_ = $heading . $_;
}
make_path(dirname($output));
write_if_changed($output, join "\n", @lines, '');
