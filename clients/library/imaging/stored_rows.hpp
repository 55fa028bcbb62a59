// What BMP and WIA's RAW format share: a header, perhaps a palette, and rows of packed pixels.
#pragma once

#include <array>
#include <cstring>

#include "codecs.hpp"

namespace wia::codecs {

using Rgb = std::array<std::uint8_t, 3>;

// Where a channel lies in a pixel that is read as one little-endian number.
struct Channel {
    std::uint32_t shift = 0;
    std::uint32_t bits = 8;
};
using Channels = std::array<Channel, 3>;  // Red, green, blue.

struct RowLayout {
    const char* format;
    ImageInfo info;
    std::uint64_t first_row = 0;
    std::uint64_t stride = 0;
    bool bottom_up = false;
    // A pixel of more than 8 bits picks its entry by its top byte.
    std::vector<Rgb> palette;
    Channels channels;  // If there is no palette.
    std::optional<Channel> opacity;
};

// Turns stored rows into the narrowest pixel format that holds them.
class StoredRowReader : public ImageReader {
public:
    void read_row(std::span<std::uint8_t> row) final;

protected:
    explicit StoredRowReader(RowLayout layout);

    const RowLayout& layout() const { return layout_; }
    // `index` counts in the file's order.
    virtual FileBytes stored_row(std::uint32_t index) = 0;

private:
    void look_up(FileBytes in, std::span<std::uint8_t> row) const;
    void pick_channels(FileBytes in, std::span<std::uint8_t> row) const;
    bool shows_anything(Channel opacity);

    RowLayout layout_;
    std::uint32_t next_row_ = 0;
};

std::unique_ptr<ImageReader> read_plain_rows(FileBytes file, RowLayout layout);
// BI_RLE4 or BI_RLE8, as the depth says.
std::unique_ptr<ImageReader> read_run_length_rows(FileBytes file, RowLayout layout);

std::vector<Rgb> grey_ramp(std::uint32_t depth);

inline std::uint64_t padded(std::uint64_t width, std::uint64_t depth) { return (width * depth + 31) / 32 * 4; }

template <class Header>
Header header_at(FileBytes file, std::size_t offset, const char* format) {
    if (file.size() < offset + sizeof(Header)) throw bad_image(format, "its header is cut short");
    Header header;
    std::memcpy(&header, file.data() + offset, sizeof header);
    return header;
}

}  // namespace wia::codecs
