// Text files as Windows programs write them.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace wia {

// Gives UTF-8 without a byte order mark. Takes UTF-8 and either order of UTF-16, with or without the mark; what is none
// of those counts as Windows-1252. Line ends stay as they are.
std::string decode_text(std::string_view bytes);

// Throws a usage Error that names the file if it cannot be read or is larger than any hand-written file.
std::string read_text_file(const std::filesystem::path& file);

}  // namespace wia
