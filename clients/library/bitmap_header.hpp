#pragma once

#include <wiakit/base.h>

#include <cstdint>
#include <span>

namespace wia {

template <class Header>
std::span<std::uint8_t> bytes_of(Header& header) {
    return {reinterpret_cast<std::uint8_t*>(&header), sizeof header};
}

inline std::uint64_t row_bytes(const BITMAPINFOHEADER& info) {
    return (std::uint64_t{static_cast<DWORD>(info.biWidth)} * info.biBitCount + 31) / 32 * 4;
}

}  // namespace wia
