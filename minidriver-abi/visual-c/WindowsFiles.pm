# Finds and reads files as Windows tools do. It needs no module beyond perl-base.
package WindowsFiles;
use strict;
use warnings;
use Exporter 'import';
our @EXPORT = qw(find_file read_bytes write_if_changed from_utf16 from_windows_1252 is_utf8);

# Where Windows-1252 differs from Latin-1: the bytes 0x80 to 0x9F.
my @windows_1252 = map { chr hex } qw(
    20AC 0081 201A 0192 201E 2026 2020 2021 02C6 2030 0160 2039 0152 008D 017D 008F
    0090 2018 2019 201C 201D 2022 2013 2014 02DC 2122 0161 203A 0153 009D 017E 0178);

# The file that a name in any letter case, with either kind of slash, means in the first folder that has it.
sub find_file {
    my ($name, @folders) = @_;
    FOLDER: for my $folder ($name =~ m{^/} ? ('') : @folders) {
        my $path = $folder;
        for my $part (grep { length } split m{[\\/]}, $name) {
            my $found = $part;
            if (!-e "$path/$part") {
                opendir my $entries, "$path/" or next FOLDER;
                ($found) = sort grep { lc eq lc $part } readdir $entries or next FOLDER;
            }
            $path .= "/$found";
        }
        return $path if -f $path;
    }
    return;
}

sub read_bytes {
    my ($path) = @_;
    open my $file, '<:raw', $path or die "cannot read $path: $!\n";
    local $/;
    return scalar <$file>;
}

# An unchanged file keeps its time, so nothing is built again.
sub write_if_changed {
    my ($path, $bytes) = @_;
    return if -f $path && read_bytes($path) eq $bytes;
    open my $file, '>:raw', $path or die "cannot write $path: $!\n";
    print {$file} $bytes and close $file or die "cannot write $path: $!\n";
}

sub is_utf8 {
    my ($copy) = @_;
    return utf8::decode($copy);
}

# UTF-8, or nothing unless the bytes start with UTF-16's byte order mark.
sub from_utf16 {
    my ($bytes) = @_;
    my $order = {"\xFF\xFE" => 'v*', "\xFE\xFF" => 'n*'}->{substr $bytes, 0, 2} or return;
    my $text = join '', map { chr } unpack $order, substr $bytes, 2;
    $text =~ s/([\x{D800}-\x{DBFF}])([\x{DC00}-\x{DFFF}])/chr(0x10000 + (ord($1) - 0xD800 << 10) + ord($2) - 0xDC00)/ge;
    utf8::encode($text);
    return $text;
}

sub from_windows_1252 {
    my ($text) = @_;
    $text =~ s/([\x80-\x9F])/$windows_1252[ord($1) - 0x80]/g;
    utf8::encode($text);
    return $text;
}

1;
