# usage: compile_resources.pl SCRIPT OBJECT WINDRES PREPROCESSOR [OPTION...]
#
# Compiles a resource script that was written for rc.exe, and lists the files that it used in OBJECT.d.
use strict;
use warnings;
use File::Basename;
use File::Path 'make_path';
use lib dirname(__FILE__);
use WindowsFiles;

my ($script, $object, $windres, @preprocessor) = grep { length } @ARGV;
my @folders = (dirname($script), map { /^-I(.+)/ } @preprocessor);
make_path(dirname($object));

system(@preprocessor, qw(-E -xc -w -DRC_INVOKED -MD -MF), "$object.d", '-MT', $object, "-I$folders[0]", $script,
    '-o', "$object.i") == 0 or exit 1;

my $text = join '', map { is_utf8($_) ? $_ : from_windows_1252($_) } split /^/, read_bytes("$object.i");
$text =~ s/^\s*#\s*pragma\b.*//mg;

# A resource that is a file: its name, its type, perhaps options, and a path. Statements with a text have other shapes.
my $statement = qr/CAPTION|CLASS|FONT|BLOCK|VALUE|POPUP|MENUITEM|BEGIN/i;
my @used;
sub locate {
    my ($start, $name) = @_;
    my $path = find_file($name, @folders) // die "$script: cannot find the resource file $name\n";
    push @used, $path;
    return qq{$start"$path"};
}
$text =~ s{^([ \t]*(?!$statement\b)(?:\w+|\([^()\n]*\)|"\w+")[ \t]+(?!$statement\b)(?:\w+|"\w+")(?:[ \t]+[A-Z]+)*[ \t]+)"([^"\n]+\.\w+)"(?=[ \t\r]*$)}{locate($1, $2)}gme;

write_if_changed("$object.i", $text);
write_if_changed("$object.d", read_bytes("$object.d") =~ s/\s*\z//r . join('', map { ' ' . s/ /\\ /gr } @used) . "\n");
exec $windres, qw(--preprocessor=cat --codepage=65001 -J rc -O coff -i), "$object.i", '-o', $object;
die "cannot run $windres: $!\n";
