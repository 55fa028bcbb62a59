# usage: adapt_sources.pl OUTPUT SOURCE... -- OWN_INCLUDE_FOLDER... -- SYSTEM_INCLUDE_FOLDER...
#
# Follows the includes of a driver's sources, changes none of them, and writes these files into the folder OUTPUT:
#   overlay.yaml   shows Clang each file under the name that the sources use, in a form that it reads;
#   prelude.h      is included before each source file;
#   libraries.txt  has the names from `#pragma comment(lib)`.
# Prints the files that it read, as a CMake list.
use strict;
use warnings;
use File::Basename;
use File::Path 'make_path';
use lib dirname(__FILE__);
use Annotations;
use WindowsFiles;

my $output = shift;
my @lists = ([]);
$_ eq '--' ? push @lists, [] : push @{$lists[-1]}, $_ for @ARGV;
my ($sources, $own_folders, $system_folders) = @lists;
make_path($output);

my (%shown, %copy_of, %standard_headers, %annotations, %own_macros, %libraries);
my $literal = qr/"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'/s;
my $comment = qr{//[^\n]*|/\*.*?\*/}s;

sub tidy {
    my ($path) = @_;
    $path =~ s{[\\/]+}{/}g;
    1 while $path =~ s{/\./}{/} || $path =~ s{/(?!\.\./)[^/]+/\.\./}{/};
    return $path;
}

# Narrow literals keep their bytes, as with Visual C++. Clang wants UTF-8 in wide ones.
sub readable {
    my ($bytes) = @_;
    my $decoded = from_utf16($bytes);
    return $decoded // $bytes if defined $decoded || is_utf8($bytes);
    my $wide = qr/\b(?:[LuU]|(?:_+T|_*TEXT|OLESTR)\s*\(\s*)(?:$literal\s*)+/;
    return $bytes =~ s{($comment|$literal)|($wide)}{$1 // from_windows_1252($2)}gsre;
}

# The driver kit's logging macros are whole statements, and ours are expressions.
sub with_semicolons {
    my ($text) = @_;
    my $directive = qr/^[ \t]*#(?:[^\n\\]|\\\r?.)*/ms;
    my $macro = qr/\bWIAS_(?:L?(?:TRACE|ERROR|HRESULT)|LWARNING|ASSERT)\s*/;
    return $text if $text !~ $macro;
    return $text =~ s{($comment|$literal|$directive)|($macro(\((?:$comment|$literal|[^()]|(?3))*+\)))(?!(?:\s|$comment)*+[;,):])}{$1 // "$2;"}gre;
}

sub survey {
    my ($text) = @_;
    $text =~ s/$comment|($literal)/$1 \/\/ ' '/ge;
    $libraries{$_ =~ s{\\+}{/}gr} = 1 for $text =~ /\bpragma\s*\(?\s*comment\s*\(\s*lib\s*,\s*"([^"]+)"/g;
    $own_macros{$_} = 1 for $text =~ /^[ \t]*#[ \t]*define[ \t]+(\w+)/mg;
    while ($text =~ /\b(_\w+)(?=(\s*\()?)/g) {
        my ($name, $has_arguments) = ($1, $2);
        $annotations{$name} = $has_arguments && ($annotations{$name} // 1) ? '(...)' : '' if is_annotation($name);
    }
}

sub read_source {
    my ($path) = @_;
    return if exists $copy_of{$path};
    my $bytes = read_bytes($path);
    my $text = with_semicolons(readable($bytes));
    survey($text);
    $copy_of{$path} = $text eq $bytes ? $path : "$output/" . keys(%copy_of) . '-' . basename($path);
    if ($text ne $bytes) {
        write_if_changed($copy_of{$path}, qq{#line 1 "$path"\n$text});
        $shown{$path} = $path;
    }
    while ($text =~ /^(?:\xEF\xBB\xBF)?[ \t]*#[ \t]*include[ \t]*([<"])([^>"\n]+)/mg) {
        follow_include($2, dirname($path));
    }
}

sub follow_include {
    my ($name, $beside) = @_;
    my %is_own = map { $_ => 1 } $beside, @$own_folders;
    for my $folder ($beside, @$own_folders, @$system_folders) {
        my $found = find_file($name, $folder) // next;
        my ($path, $spelled) = (tidy($found), tidy($name =~ m{^/} ? $name : "$folder/$name"));
        $shown{$spelled} = $path if $spelled ne $path;
        read_source($path) if $is_own{$folder};
        $standard_headers{lc $name} = 1 if $folder =~ m{/c\+\+$} && !$is_own{$folder};
        return;
    }
}

# MinGW's GDI+ classes lack some of the default arguments that Microsoft's have.
sub complete_gdiplus {
    my $path = tidy(find_file('gdiplus/gdiplusheaders.h', @$system_folders) // return);
    my $text = read_bytes($path);
    $text =~ s/(Status Save\([^)=]*encoderParams)\)/$1 = NULL)/g;
    $text =~ s/(GetThumbnailImage\([^)=]*callback)(,[^)=]*callbackData)\)/$1 = NULL$2 = NULL)/;
    write_if_changed("$output/gdiplusheaders.h", $text);
    $shown{$path} = "$output/gdiplusheaders.h";
}

read_source(tidy($_)) for grep { -f } @$sources;
complete_gdiplus();

# A converted copy stands in the original's place, so that it finds the files beside the original.
my @entries = map {
    my $contents = $copy_of{$shown{$_}} // $shown{$_};
    sprintf "  {type: file, name: '%s', external-contents: '%s'}", map { s/'/''/gr } $_, $contents;
} sort keys %shown;
write_if_changed("$output/overlay.yaml", "{version: 0, roots: [\n" . join(",\n", @entries) . "\n]}\n");

write_if_changed("$output/prelude.h", join '',
    "#include <wiakit/before_library.h>\n#ifdef __cplusplus\n",
    map({ "#include <$_>\n" } sort keys %standard_headers),
    "#endif\n#include <wiakit/after_library.h>\n",
    map { "#ifndef $_\n#define $_$annotations{$_}\n#endif\n" } grep { !$own_macros{$_} } sort keys %annotations);
write_if_changed("$output/libraries.txt", join '', map { "$_\n" } sort keys %libraries);
print join ';', sort keys %copy_of;
