#pragma once

#include <wia/text.hpp>

#include "catch.hpp"

namespace wia::test {

// Fails the test unless `from` occurs.
inline std::string replaced(std::string text, std::string_view from, std::string_view to) {
    std::size_t at = text.find(from);
    REQUIRE(at != std::string::npos);
    for (; at != std::string::npos; at = text.find(from, at + to.size())) text.replace(at, from.size(), to);
    return text;
}

// Without a byte order mark, and for the Basic Multilingual Plane.
inline std::string utf16(std::string_view text, bool big_endian = false) {
    std::string bytes;
    for (const wchar_t unit : to_wide(text)) {
        const auto low = static_cast<char>(unit & 0xFF);
        const auto high = static_cast<char>(unit >> 8);
        bytes += big_endian ? std::string{high, low} : std::string{low, high};
    }
    return bytes;
}

}  // namespace wia::test
