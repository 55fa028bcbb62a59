// Bytes after a block that is lent to a driver, which show whether it wrote past the end.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>

namespace wia {

// A pattern that no data is likely to have.
inline std::uint8_t marker(std::size_t index) { return static_cast<std::uint8_t>(0xA5 ^ (index * 29)); }

inline void mark(std::span<std::uint8_t> bytes) {
    for (std::size_t i = 0; i < bytes.size(); ++i) bytes[i] = marker(i);
}

inline bool marked(std::span<const std::uint8_t> bytes) {
    std::size_t index = 0;
    return std::all_of(bytes.begin(), bytes.end(), [&](std::uint8_t byte) { return byte == marker(index++); });
}

}  // namespace wia
