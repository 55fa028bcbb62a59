#pragma once

#include <wiadef.h>

#include <wia/error.hpp>
#include <wia/image.hpp>
#include <wia/text.hpp>

namespace wia::codecs {

using FileBytes = std::span<const std::uint8_t>;

// The most that is decoded in one piece, for the files that cannot be read by rows.
constexpr std::size_t largest_whole_image = std::size_t{1} << 30;

std::unique_ptr<ImageReader> read_bmp(FileBytes file);
std::unique_ptr<ImageReader> read_raw(FileBytes file);
std::unique_ptr<ImageReader> read_png(FileBytes file);
std::unique_ptr<ImageReader> read_jpeg(FileBytes file);
std::unique_ptr<ImageReader> read_tiff(FileBytes file);

std::unique_ptr<ImageWriter> write_bmp(ScratchFile& file);
std::unique_ptr<ImageWriter> write_png(ScratchFile& file);
std::unique_ptr<ImageWriter> write_jpeg(ScratchFile& file);
std::unique_ptr<ImageWriter> write_tiff(ScratchFile& file);

inline Error bad_image(std::string_view format, std::string_view problem) {
    return {WIA_ERROR_INVALID_DRIVER_RESPONSE, cat("the ", format, " image is broken: ", problem)};
}

// For a sound image of a kind that cannot be read.
inline Error unusual_image(std::string_view format, std::string_view feature) {
    return {E_NOTIMPL, cat("a ", format, " image with ", feature, " cannot be converted")};
}

inline bool bit_at(FileBytes row, std::size_t x) { return ((row[x / 8] >> (7 - x % 8)) & 1) != 0; }

inline std::uint8_t on_white(std::uint32_t shade, std::uint32_t opacity) {
    return static_cast<std::uint8_t>((shade * opacity + 127) / 255 + 255 - opacity);
}

inline std::uint32_t dpi_from_per_metre(std::uint32_t count) {
    return static_cast<std::uint32_t>((std::uint64_t{count} * 254 + 5000) / 10000);
}
inline std::uint32_t per_metre_from_dpi(std::uint32_t dpi) {
    return static_cast<std::uint32_t>((std::uint64_t{dpi} * 10000 + 127) / 254);
}

}  // namespace wia::codecs
