// BMP and WIA's RAW format: uncompressed rows after a header.
#include <algorithm>
#include <array>
#include <cstring>

#include "codecs.hpp"

namespace wia::codecs {
namespace {

using Rgb = std::array<std::uint8_t, 3>;

template <class Header>
Header header_at(FileBytes file, std::size_t offset, const char* format) {
    if (file.size() < offset + sizeof(Header)) throw bad_image(format, "its header is cut short");
    Header header;
    std::memcpy(&header, file.data() + offset, sizeof header);
    return header;
}

std::uint64_t padded(std::uint64_t width, std::uint64_t depth) { return (width * depth + 31) / 32 * 4; }

struct Layout {
    const char* format;
    ImageInfo info;
    std::uint64_t first_row = 0;
    std::uint64_t stride = 0;
    bool bottom_up = false;
    bool blue_first = true;
    std::vector<Rgb> palette;  // For depths up to 8.
};

std::vector<Rgb> grey_ramp(std::uint32_t depth) {
    std::vector<Rgb> palette(std::size_t{1} << depth);
    for (std::size_t i = 0; i < palette.size(); ++i)
        palette[i].fill(static_cast<std::uint8_t>(i * 255 / (palette.size() - 1)));
    return palette;
}

PixelFormat narrowest_format(const std::vector<Rgb>& palette) {
    const auto all = [&](auto holds) { return std::all_of(palette.begin(), palette.end(), holds); };
    if (palette.empty() || !all([](const Rgb& c) { return c[0] == c[1] && c[1] == c[2]; })) return PixelFormat::color;
    return palette.size() == 2 && all([](const Rgb& c) { return c[0] == 0 || c[0] == 255; }) ? PixelFormat::bilevel
                                                                                             : PixelFormat::grey;
}

class RowReader final : public ImageReader {
public:
    RowReader(FileBytes file, Layout layout) : file_(file), layout_(std::move(layout)) {
        layout_.info.pixels = narrowest_format(layout_.palette);
        set_info(layout_.info);
        const std::uint64_t row = (std::uint64_t{info().width} * info().stored_depth + 7) / 8;
        const std::uint64_t needed = layout_.first_row + layout_.stride * (info().height - 1) + row;
        if (layout_.stride < row)
            throw bad_image(layout_.format, cat("its rows have ", layout_.stride, " bytes, but need ", row));
        if (file.size() < needed)
            throw bad_image(layout_.format, cat("its header promises ", needed, " bytes, but it has ", file.size()));
    }

    void read_row(std::span<std::uint8_t> row) override {
        const std::uint32_t y = layout_.bottom_up ? info().height - 1 - next_row_++ : next_row_++;
        const FileBytes in = file_.subspan(layout_.first_row + layout_.stride * y);
        if (layout_.palette.empty()) return read_colors(in, row);
        const std::size_t depth = info().stored_depth;
        if (info().pixels == PixelFormat::bilevel) std::fill(row.begin(), row.end(), 0);
        for (std::size_t x = 0; x < info().width; ++x) {
            const Rgb& color =
                layout_.palette[(in[x * depth / 8] >> (8 - depth - x * depth % 8)) & (layout_.palette.size() - 1)];
            if (info().pixels == PixelFormat::bilevel)
                row[x / 8] |= static_cast<std::uint8_t>(color[0] & (0x80 >> (x % 8)));
            else if (info().pixels == PixelFormat::grey)
                row[x] = color[0];
            else
                std::copy(color.begin(), color.end(), &row[3 * x]);
        }
    }

private:
    void read_colors(FileBytes in, std::span<std::uint8_t> row) const {
        const std::size_t step = info().stored_depth / 8;
        const std::size_t red = layout_.blue_first ? 2 : 0;
        for (std::size_t x = 0; x < info().width; ++x) {
            row[3 * x] = in[step * x + red];
            row[3 * x + 1] = in[step * x + 1];
            row[3 * x + 2] = in[step * x + 2 - red];
        }
    }

    FileBytes file_;
    Layout layout_;
    std::uint32_t next_row_ = 0;
};

void check_depth(const char* format, std::uint32_t depth) {
    constexpr std::uint32_t depths[] = {1, 4, 8, 24, 32};
    if (std::count(std::begin(depths), std::end(depths), depth) == 0)
        throw Error(E_NOTIMPL, cat("a ", format, " image with ", depth, " bits per pixel cannot be converted"));
}

// An entry has one field for each channel, in whole bytes. Grey needs none, and so gets by with one that is unusual.
std::vector<Rgb> raw_palette(FileBytes file, const WIA_RAW_HEADER& header, std::uint64_t origin, bool blue_first) {
    std::vector<Rgb> palette = grey_ramp(header.BitsPerPixel);
    const std::size_t channels = header.PaletteSize / palette.size();
    const bool has_bytes =
        (channels == 1 || channels == 3) &&
        std::count(header.BitsPerChannel, header.BitsPerChannel + channels, 8) == static_cast<std::ptrdiff_t>(channels);
    if (!has_bytes) {
        if (header.PaletteSize > 0 && header.DataType > WIA_DATA_GRAYSCALE)
            throw Error(E_NOTIMPL, "a RAW image whose palette is not of 8 bits a channel cannot be converted");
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

class BmpWriter final : public ImageWriter {
public:
    explicit BmpWriter(ScratchFile& file) : file_(file) {}

    void add_page(ImageReader& page) override {
        const ImageInfo& info = page.info();
        const auto depth = static_cast<WORD>(info.pixels);
        const std::vector<Rgb> palette = depth <= 8 ? grey_ramp(depth) : std::vector<Rgb>();
        const auto first_row =
            static_cast<DWORD>(sizeof(BITMAPFILEHEADER) + sizeof(BITMAPINFOHEADER) + palette.size() * sizeof(RGBQUAD));
        std::vector<std::uint8_t> row(padded(info.width, depth));
        const std::uint64_t pixel_bytes = row.size() * info.height;
        if (first_row + pixel_bytes > MAXDWORD) throw Error::usage("the image is too large for a BMP file");
        append(BITMAPFILEHEADER{0x4D42, static_cast<DWORD>(first_row + pixel_bytes), 0, 0, first_row});
        append(BITMAPINFOHEADER{
            sizeof(BITMAPINFOHEADER), static_cast<LONG>(info.width), static_cast<LONG>(info.height), 1, depth, BI_RGB,
            static_cast<DWORD>(pixel_bytes), static_cast<LONG>(per_metre_from_dpi(info.x_dpi)),
            static_cast<LONG>(per_metre_from_dpi(info.y_dpi)), static_cast<DWORD>(palette.size()), 0});
        for (const Rgb& color : palette) append(RGBQUAD{color[2], color[1], color[0], 0});
        for (std::uint32_t y = info.height; y-- > 0;) {
            page.read_row(std::span(row).first(info.row_bytes()));
            for (std::size_t x = 0; info.pixels == PixelFormat::color && x < info.width; ++x)
                std::swap(row[3 * x], row[3 * x + 2]);
            file_.write(first_row + row.size() * y, row);
        }
    }

private:
    template <class Record>
    void append(const Record& record) {
        file_.write(end_, {reinterpret_cast<const std::uint8_t*>(&record), sizeof record});
        end_ += sizeof record;
    }

    ScratchFile& file_;
    std::uint64_t end_ = 0;
};

}  // namespace

std::unique_ptr<ImageReader> read_bmp(FileBytes file) {
    const auto start = header_at<BITMAPFILEHEADER>(file, 0, "BMP");
    const auto header = header_at<BITMAPINFOHEADER>(file, sizeof start, "BMP");
    if (header.biSize < sizeof header) throw bad_image("BMP", cat("its header has the size ", header.biSize));
    if (header.biCompression != BI_RGB && !(header.biCompression == BI_BITFIELDS && header.biBitCount == 32))
        throw Error(E_NOTIMPL, "a compressed BMP image cannot be converted");
    check_depth("BMP", header.biBitCount);
    const auto dpi = [](LONG per_metre) {
        return dpi_from_per_metre(static_cast<std::uint32_t>(std::max<LONG>(per_metre, 0)));
    };
    Layout layout{"BMP",
                  {static_cast<std::uint32_t>(header.biWidth),
                   static_cast<std::uint32_t>(std::abs(std::int64_t{header.biHeight})),
                   {},
                   header.biBitCount,
                   dpi(header.biXPelsPerMeter),
                   dpi(header.biYPelsPerMeter)},
                  start.bfOffBits,
                  padded(static_cast<DWORD>(header.biWidth), header.biBitCount),
                  header.biHeight > 0};
    if (header.biBitCount <= 8) layout.palette.resize(std::size_t{1} << header.biBitCount);
    const std::size_t colors =
        header.biClrUsed == 0 ? layout.palette.size() : std::min<std::size_t>(header.biClrUsed, layout.palette.size());
    const std::size_t palette_at = sizeof start + header.biSize;
    if (start.bfOffBits < palette_at + colors * sizeof(RGBQUAD))
        throw bad_image("BMP", cat("its pixels start at ", layout.first_row, ", inside its header or palette"));
    for (std::size_t i = 0; i < colors; ++i) {
        const auto color = header_at<RGBQUAD>(file, palette_at + i * sizeof(RGBQUAD), "BMP");
        layout.palette[i] = {color.rgbRed, color.rgbGreen, color.rgbBlue};
    }
    return std::make_unique<RowReader>(file, std::move(layout));
}

// The offsets in the header count from its end. Drivers that count from its start give at least its size.
std::unique_ptr<ImageReader> read_raw(FileBytes file) {
    const auto header = header_at<WIA_RAW_HEADER>(file, 0, "RAW");
    if (header.Compression != WIA_COMPRESSION_NONE)
        throw Error(E_NOTIMPL, "a compressed RAW image cannot be converted");
    if (header.DataType >= WIA_DATA_RAW_YUV && header.DataType <= WIA_DATA_RAW_CMYK)
        throw Error(E_NOTIMPL, "a RAW image in YUV or CMY cannot be converted");
    check_depth("RAW", header.BitsPerPixel);
    // Some drivers leave a row's padding out of BytesPerLine, which the size of the data then gives away.
    const std::uint64_t aligned = padded(header.XExtent, header.BitsPerPixel);
    const bool is_aligned =
        header.BytesPerLine == 0 || (header.BytesPerLine < aligned && header.RawDataSize == aligned * header.YExtent);
    const std::uint64_t stride = is_aligned ? aligned : header.BytesPerLine;
    const bool from_start =
        header.RawDataOffset >= header.HeaderSize &&
        std::uint64_t{header.HeaderSize} + header.RawDataOffset + stride * header.YExtent > file.size();
    const std::uint64_t origin = from_start ? 0 : header.HeaderSize;
    Layout layout{"RAW",
                  {header.XExtent, header.YExtent, {}, header.BitsPerPixel, header.XRes, header.YRes},
                  origin + header.RawDataOffset,
                  stride,
                  header.LineOrder == WIA_LINE_ORDER_BOTTOM_TO_TOP,
                  header.DataType != WIA_DATA_RAW_RGB};
    if (header.BitsPerPixel <= 8) layout.palette = raw_palette(file, header, origin, layout.blue_first);
    return std::make_unique<RowReader>(file, std::move(layout));
}

std::unique_ptr<ImageWriter> write_bmp(ScratchFile& file) { return std::make_unique<BmpWriter>(file); }

}  // namespace wia::codecs
