// Nearly every message is plain JSON: no blanks, no reals, integers of up to 18 digits, and strings in ASCII whose only
// escapes are \\ and \". These read and write that several times as fast as the library, and leave it all else.
#pragma once

#include <optional>

#include "json.hpp"

namespace wia {

// Nothing unless the text is plain, well formed and nested at most so deep.
std::optional<Json> parse_plain(std::string_view text, int depth);
// The same test, without building the value.
bool is_plain(std::string_view text, int depth);
// False, with part of it appended, unless the value is plain.
bool append_plain(std::string& text, const Json& json);

}  // namespace wia
