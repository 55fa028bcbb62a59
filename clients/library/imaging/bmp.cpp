#include <algorithm>
#include <bit>

#include "stored_rows.hpp"

namespace wia::codecs {
namespace {

using Masks = std::array<DWORD, 3>;

constexpr DWORD core_header_size = 12;
constexpr DWORD os2_header_size = 64;
constexpr DWORD alpha_bit_fields = 6;

// OS/2's first header has sizes of 16 bits, and its second may end after any field.
BITMAPINFOHEADER header_of(FileBytes file) {
    constexpr std::size_t at = sizeof(BITMAPFILEHEADER);
    const auto size = header_at<DWORD>(file, at, "BMP");
    if (size == core_header_size) {
        const auto [width, height, planes, depth] = header_at<std::array<WORD, 4>>(file, at + sizeof size, "BMP");
        return {size, width, height, planes, depth};
    }
    if (size < offsetof(BITMAPINFOHEADER, biCompression)) throw bad_image("BMP", cat("its header has the size ", size));
    if (file.size() < at + size) throw bad_image("BMP", "its header is cut short");
    BITMAPINFOHEADER header{};
    std::memcpy(&header, &file[at], std::min<std::size_t>(size, sizeof header));
    return header;
}

bool has_masks(const BITMAPINFOHEADER& header) {
    return (header.biCompression == BI_BITFIELDS || header.biCompression == alpha_bit_fields) &&
           header.biBitCount >= 16 && header.biSize != os2_header_size;
}

bool is_run_length(const BITMAPINFOHEADER& header) {
    return (header.biCompression == BI_RLE4 && header.biBitCount == 4) ||
           (header.biCompression == BI_RLE8 && header.biBitCount == 8);
}

void check_coding(const BITMAPINFOHEADER& header) {
    constexpr WORD depths[] = {1, 2, 4, 8, 16, 24, 32};
    if (header.biCompression != BI_RGB && !has_masks(header) && !is_run_length(header))
        throw unusual_image("BMP", cat("the compression ", header.biCompression, " at ", header.biBitCount, " bits"));
    if (std::count(std::begin(depths), std::end(depths), header.biBitCount) == 0)
        throw unusual_image("BMP", cat(header.biBitCount, " bits per pixel"));
}

Channel channel_of(std::uint64_t mask, const BITMAPINFOHEADER& header) {
    const int shift = std::countr_zero(mask);
    if (mask == 0 || mask >> header.biBitCount != 0 || !std::has_single_bit((mask >> shift) + 1))
        throw bad_image("BMP", cat("it has the colour mask ", hex(static_cast<DWORD>(mask))));
    return {static_cast<std::uint32_t>(shift), static_cast<std::uint32_t>(std::popcount(mask))};
}

// The masks follow the plain header, also where a longer one includes them.
void read_masks(FileBytes file, const BITMAPINFOHEADER& header, RowLayout& layout) {
    constexpr std::size_t at = sizeof(BITMAPFILEHEADER) + sizeof header;
    const Masks masks = has_masks(header)         ? header_at<Masks>(file, at, "BMP")
                        : header.biBitCount == 16 ? Masks{0x7C00, 0x03E0, 0x001F}
                                                  : Masks{0xFF0000, 0x00FF00, 0x0000FF};
    std::ranges::transform(masks, layout.channels.begin(), [&](DWORD mask) { return channel_of(mask, header); });
    if (!has_masks(header) ||
        (header.biCompression != alpha_bit_fields && header.biSize <= sizeof header + sizeof masks))
        return;
    const auto alpha = header_at<DWORD>(file, at + sizeof masks, "BMP");
    if (alpha != 0 && std::uint64_t{alpha} >> header.biBitCount == 0) layout.opacity = channel_of(alpha, header);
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
    const BITMAPINFOHEADER header = header_of(file);
    check_coding(header);
    const auto dpi = [](LONG per_metre) {
        return dpi_from_per_metre(static_cast<std::uint32_t>(std::max<LONG>(per_metre, 0)));
    };
    RowLayout layout{"BMP",
                     {static_cast<std::uint32_t>(header.biWidth),
                      static_cast<std::uint32_t>(std::abs(std::int64_t{header.biHeight})),
                      {},
                      header.biBitCount,
                      dpi(header.biXPelsPerMeter),
                      dpi(header.biYPelsPerMeter)},
                     start.bfOffBits,
                     padded(static_cast<DWORD>(header.biWidth), header.biBitCount),
                     header.biHeight > 0};
    if (header.biBitCount <= 8)
        layout.palette.resize(std::size_t{1} << header.biBitCount);
    else
        read_masks(file, header, layout);
    std::size_t colors =
        header.biClrUsed == 0 ? layout.palette.size() : std::min<std::size_t>(header.biClrUsed, layout.palette.size());
    const std::size_t palette_at = sizeof start + header.biSize;
    const std::size_t entry_size = header.biSize == core_header_size ? sizeof(Rgb) : sizeof(RGBQUAD);
    // A header that cannot count the colours leaves it to where the pixels start.
    if (header.biSize <= offsetof(BITMAPINFOHEADER, biClrUsed) && start.bfOffBits >= palette_at + entry_size)
        colors = std::min(colors, (start.bfOffBits - palette_at) / entry_size);
    if (start.bfOffBits < palette_at + colors * entry_size)
        throw bad_image("BMP", cat("its pixels start at ", layout.first_row, ", inside its header or palette"));
    for (std::size_t i = 0; i < colors; ++i) {
        const auto [blue, green, red] = header_at<Rgb>(file, palette_at + i * entry_size, "BMP");
        layout.palette[i] = {red, green, blue};
    }
    return (is_run_length(header) ? read_run_length_rows : read_plain_rows)(file, std::move(layout));
}

std::unique_ptr<ImageWriter> write_bmp(ScratchFile& file) { return std::make_unique<BmpWriter>(file); }

}  // namespace wia::codecs
