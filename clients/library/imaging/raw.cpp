// WiaImgFmt_RAW. Microsoft names no byte order for channels of 16 bits, so they are taken to be little-endian.
#include <algorithm>

#include "stored_rows.hpp"

namespace wia::codecs {
namespace {

void check_coding(const WIA_RAW_HEADER& header) {
    constexpr DWORD depths[] = {1, 4, 8, 24, 32, 48};
    const bool deep_grey =
        header.BitsPerPixel == 16 && header.DataType == WIA_DATA_GRAYSCALE && header.PaletteSize == 0;
    if (header.Compression != WIA_COMPRESSION_NONE) throw unusual_image("RAW", "compression");
    if (header.DataType >= WIA_DATA_RAW_YUV && header.DataType <= WIA_DATA_RAW_CMYK)
        throw unusual_image("RAW", "YUV or CMY colours");
    if (!deep_grey && std::count(std::begin(depths), std::end(depths), header.BitsPerPixel) == 0)
        throw unusual_image("RAW", cat(header.BitsPerPixel, " bits per pixel"));
}

// Of a channel of 16 bits, the top byte is kept.
Channels raw_channels(std::uint32_t depth, bool blue_first) {
    Channels channels = depth == 48 ? Channels{{{8}, {24}, {40}}} : Channels{{{0}, {8}, {16}}};
    if (blue_first) std::swap(channels[0], channels[2]);
    return channels;
}

// An entry has one field for each channel, in whole bytes. Grey needs none, and so gets by with one that is unusual.
std::vector<Rgb> raw_palette(FileBytes file, const WIA_RAW_HEADER& header, std::uint64_t origin, bool blue_first) {
    std::vector<Rgb> palette = grey_ramp(std::min<DWORD>(header.BitsPerPixel, 8));
    const std::size_t channels = header.PaletteSize / palette.size();
    const bool has_bytes =
        (channels == 1 || channels == 3) &&
        std::count(header.BitsPerChannel, header.BitsPerChannel + channels, 8) == static_cast<std::ptrdiff_t>(channels);
    if (!has_bytes) {
        if (header.PaletteSize > 0 && header.DataType > WIA_DATA_GRAYSCALE)
            throw unusual_image("RAW", "a palette that is not of 8 bits a channel");
        if (header.PhotometricInterp == WIA_PHOTO_WHITE_0) std::reverse(palette.begin(), palette.end());
        return palette;
    }
    std::uint64_t at = origin + header.PaletteOffset;
    if (at + header.PaletteSize > file.size()) throw bad_image("RAW", "its palette is cut short");
    for (Rgb& color : palette) {
        color = {file[at], file[at + channels / 2], file[at + channels - 1]};
        if (blue_first) std::swap(color[0], color[2]);
        at += channels;
    }
    return palette;
}

}  // namespace

// The offsets in the header count from its end. Drivers that count from its start give at least its size.
std::unique_ptr<ImageReader> read_raw(FileBytes file) {
    const auto header = header_at<WIA_RAW_HEADER>(file, 0, "RAW");
    check_coding(header);
    // Some drivers leave a row's padding out of BytesPerLine, which the size of the data then gives away.
    const std::uint64_t aligned = padded(header.XExtent, header.BitsPerPixel);
    const bool is_aligned =
        header.BytesPerLine == 0 || (header.BytesPerLine < aligned && header.RawDataSize == aligned * header.YExtent);
    const std::uint64_t stride = is_aligned ? aligned : header.BytesPerLine;
    const bool from_start =
        header.RawDataOffset >= header.HeaderSize &&
        std::uint64_t{header.HeaderSize} + header.RawDataOffset + stride * header.YExtent > file.size();
    const std::uint64_t origin = from_start ? 0 : header.HeaderSize;
    RowLayout layout{"RAW",
                     {header.XExtent, header.YExtent, {}, header.BitsPerPixel, header.XRes, header.YRes},
                     origin + header.RawDataOffset,
                     stride,
                     header.LineOrder == WIA_LINE_ORDER_BOTTOM_TO_TOP};
    const bool blue_first = header.DataType != WIA_DATA_RAW_RGB;
    if (header.BitsPerPixel <= 16)
        layout.palette = raw_palette(file, header, origin, blue_first);
    else
        layout.channels = raw_channels(header.BitsPerPixel, blue_first);
    return read_plain_rows(file, std::move(layout));
}

}  // namespace wia::codecs
