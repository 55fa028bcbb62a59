// Text. Narrow strings are UTF-8 throughout.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

namespace wia {

// Ill-formed input becomes U+FFFD in all three.
std::string to_utf8(std::wstring_view text);
std::wstring to_wide(std::string_view text);
std::string valid_utf8(std::string_view text);

// Shows control and direction-changing characters as escapes, so that the text is one harmless line on a terminal.
std::string printable(std::string_view text);

std::string lowercase(std::string_view text);
bool equal_ignoring_case(std::string_view a, std::string_view b);
std::string_view trim(std::string_view text);
std::vector<std::string> split(std::string_view text, char separator);
std::string join(const std::vector<std::string>& parts, std::string_view separator);

// "0x" and at least eight digits.
std::string hex(std::uint64_t value);
// Decimal or 0x hexadecimal, with an optional sign and nothing else.
std::optional<std::int64_t> parse_integer(std::string_view text);

// The choice that takes the fewest edits to reach from `word`. There must be at least one.
std::string nearest(std::string_view word, const std::vector<std::string>& choices);
// The choice that `word` is a slip for, or the start or a longer form of. Nothing if all are far-fetched.
std::optional<std::string> suggestion(std::string_view word, const std::vector<std::string>& choices);

// Concatenates text and integers.
template <class... Parts>
std::string cat(const Parts&... parts) {
    std::string text;
    const auto append = [&text]<class Part>(const Part& part) {
        if constexpr (std::is_integral_v<Part> && !std::is_same_v<Part, char>) {
            text += std::to_string(part);
        } else {
            text += part;
        }
    };
    (append(parts), ...);
    return text;
}

inline std::string in_quotes(std::string_view text) { return cat('"', text, '"'); }

}  // namespace wia
