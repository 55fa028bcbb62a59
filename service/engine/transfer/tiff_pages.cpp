#include "tiff_pages.hpp"

#include <algorithm>
#include <vector>

#include "call_log.hpp"
#include "image_layout.hpp"

namespace wia {
namespace {

enum class Field : std::uint16_t { short_number = 3, long_number = 4, rational = 5 };

struct Entry {
    std::uint16_t tag;
    Field type;
    std::uint32_t count;
    std::uint32_t value;
};

// A page is its pixels and then its directory: a count, the entries, the link to the next, and the long values.
constexpr std::uint32_t header_bytes = 8;
constexpr std::uint32_t header_link = 4;
constexpr std::uint32_t entry_count = 13;
constexpr std::uint32_t link_offset = 2 + 12 * entry_count;
constexpr std::uint32_t resolutions_offset = link_offset + 4;
constexpr std::uint32_t sample_bits_offset = resolutions_offset + 16;
constexpr std::uint32_t directory_bytes = sample_bits_offset + 6;

template <class Number>
void put(Bytes& bytes, Number number) {
    for (std::size_t i = 0; i < sizeof number; ++i)
        bytes.push_back(static_cast<std::uint8_t>(static_cast<std::uint32_t>(number) >> (8 * i)));
}

Bytes directory(const MINIDRV_TRANSFER_CONTEXT& page, std::uint32_t pixels_at, std::uint32_t pixel_bytes,
                std::uint32_t at) {
    const std::uint32_t samples = page.lDepth > 16 ? 3 : 1;
    const std::uint32_t bits = static_cast<std::uint32_t>(page.lDepth) / samples;
    const auto lines = static_cast<std::uint32_t>(page.lLines);
    const Entry entries[entry_count] = {
        {254, Field::long_number, 1, 2},  // One page of several.
        {256, Field::long_number, 1, static_cast<std::uint32_t>(page.lWidthInPixels)},
        {257, Field::long_number, 1, lines},
        {258, Field::short_number, samples, samples == 1 ? bits : at + sample_bits_offset},
        {259, Field::short_number, 1, 1},                       // Uncompressed.
        {262, Field::short_number, 1, samples == 1 ? 1U : 2U},  // Black is zero, or RGB.
        {273, Field::long_number, 1, pixels_at},
        {277, Field::short_number, 1, samples},
        {278, Field::long_number, 1, lines},  // One strip.
        {279, Field::long_number, 1, pixel_bytes},
        {282, Field::rational, 1, at + resolutions_offset},
        {283, Field::rational, 1, at + resolutions_offset + 8},
        {296, Field::short_number, 1, 2},  // Inches.
    };
    Bytes bytes;
    put(bytes, std::uint16_t{entry_count});
    for (const Entry& entry : entries) {
        put(bytes, entry.tag);
        put(bytes, entry.type);
        put(bytes, entry.count);
        put(bytes, entry.value);
    }
    for (const LONG number : {LONG{0}, page.lXRes, LONG{1}, page.lYRes, LONG{1}}) put(bytes, number);
    for (int sample = 0; sample < 3; ++sample) put(bytes, static_cast<std::uint16_t>(bits));
    return bytes;
}

void check(const MINIDRV_TRANSFER_CONTEXT& page, std::int64_t row_bytes, std::int64_t stride) {
    constexpr LONG depths[] = {1, 4, 8, 16, 24, 48};
    if (page.lCompression != WIA_COMPRESSION_NONE)
        throw Error(E_INVALIDARG, "the service writes uncompressed TIFF pages only");
    if (std::count(std::begin(depths), std::end(depths), page.lDepth) == 0)
        throw Error(E_INVALIDARG, cat("a TIFF page cannot have a depth of ", page.lDepth));
    if (page.lWidthInPixels <= 0 || page.lLines <= 0 || page.lHeaderSize < 0 || stride < row_bytes || stride > MAXLONG)
        throw Error(E_INVALIDARG, "the context describes no image");
    required(page.pTransferBuffer, "pTransferBuffer");
    if (page.lBufferSize > 0 && page.lHeaderSize + stride * page.lLines > page.lBufferSize)
        throw Error(E_INVALIDARG, "the page is larger than lBufferSize");
}

}  // namespace

void append_tiff_page(MINIDRV_TRANSFER_CONTEXT& context, SeekableOutput& output) {
    const std::int64_t row_bytes = (std::int64_t{context.lWidthInPixels} * context.lDepth + 7) / 8;
    const std::int64_t stride =
        context.cbWidthInBytes > 0 ? context.cbWidthInBytes : padded_row_bytes(context.lWidthInPixels, context.lDepth);
    check(context, row_bytes, stride);
    const bool first = context.lPage == 0 || context.lCurIfdOffset == 0;
    const std::int64_t previous = first ? 0 : static_cast<std::uint32_t>(context.lCurIfdOffset);
    const std::int64_t pixels_at = first ? header_bytes : previous + directory_bytes;
    const std::int64_t pixel_bytes = row_bytes * context.lLines;
    const std::int64_t at = (pixels_at + pixel_bytes + 1) / 2 * 2;
    if (at + directory_bytes > UINT32_MAX) throw Error(STG_E_MEDIUMFULL, "a TIFF file can hold at most 4 GB");

    // Offsets count from the TIFF's own start, which is not that of a stream that held data before.
    const std::int64_t start = static_cast<std::int64_t>(output.seek(0, STREAM_SEEK_END)) - (first ? 0 : pixels_at);
    Bytes pending = first ? Bytes{'I', 'I', 42, 0, 0, 0, 0, 0} : Bytes{};
    for (LONG line = 0; line < context.lLines; ++line) {
        const BYTE* row = context.pTransferBuffer + context.lHeaderSize + line * stride;
        pending.insert(pending.end(), row, row + row_bytes);
        if (pending.size() >= std::size_t{1} << 18) output.write(std::exchange(pending, {}));
    }
    if (pixel_bytes % 2 != 0) pending.push_back(0);
    output.write(pending);
    output.write(directory(context, static_cast<std::uint32_t>(pixels_at), static_cast<std::uint32_t>(pixel_bytes),
                           static_cast<std::uint32_t>(at)));

    Bytes link;
    put(link, static_cast<std::uint32_t>(at));
    output.seek(start + (first ? header_link : previous + link_offset), STREAM_SEEK_SET);
    output.write(link);
    output.seek(0, STREAM_SEEK_END);
    context.lPrevIfdOffset = static_cast<LONG>(previous);
    context.lCurIfdOffset = static_cast<LONG>(at);
    ++context.lPage;
}

}  // namespace wia
