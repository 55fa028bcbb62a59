#include "image.hpp"

#include <cstring>

namespace drivers {
namespace {

template <class Header>
void append(std::vector<BYTE>& bytes, const Header& header) {
    const std::size_t end = bytes.size();
    bytes.resize(end + sizeof header);
    std::memcpy(&bytes[end], &header, sizeof header);
}

LONG per_metre(LONG dpi) { return (dpi * 10000 + 127) / 254; }

// A negative height says that the top row comes first, so rows can be passed on as the device sends them.
std::vector<BYTE> bitmap_header(const ImageLayout& layout, bool is_file) {
    const DWORD colors = layout.depth <= 8 ? DWORD{1} << layout.depth : 0;
    const auto pixel_bytes = static_cast<DWORD>(layout.pixel_bytes());
    const auto pixels_at =
        static_cast<DWORD>(sizeof(BITMAPFILEHEADER) + sizeof(BITMAPINFOHEADER) + colors * sizeof(RGBQUAD));
    std::vector<BYTE> bytes;
    if (is_file)
        append(bytes,
               BITMAPFILEHEADER{.bfType = 'B' | 'M' << 8, .bfSize = pixels_at + pixel_bytes, .bfOffBits = pixels_at});
    append(bytes, BITMAPINFOHEADER{.biSize = sizeof(BITMAPINFOHEADER),
                                   .biWidth = layout.width,
                                   .biHeight = -layout.height,
                                   .biPlanes = 1,
                                   .biBitCount = static_cast<WORD>(layout.depth),
                                   .biCompression = BI_RGB,
                                   .biSizeImage = pixel_bytes,
                                   .biXPelsPerMeter = per_metre(layout.x_resolution),
                                   .biYPelsPerMeter = per_metre(layout.y_resolution),
                                   .biClrUsed = colors});
    for (DWORD i = 0; i < colors; ++i) {
        const auto grey = static_cast<BYTE>(i * 255 / (colors - 1));
        append(bytes, RGBQUAD{grey, grey, grey, 0});
    }
    return bytes;
}

// The offset of the data counts from the end of the header.
std::vector<BYTE> raw_header(const ImageLayout& layout) {
    WIA_RAW_HEADER header{};
    std::memcpy(&header.Tag, "WRAW", sizeof header.Tag);
    header.Version = 0x00010000;
    header.HeaderSize = sizeof header;
    header.XRes = layout.x_resolution;
    header.YRes = layout.y_resolution;
    header.XExtent = layout.width;
    header.YExtent = layout.height;
    header.BytesPerLine = static_cast<DWORD>(layout.row_bytes());
    header.BitsPerPixel = layout.depth;
    header.ChannelsPerPixel = layout.channels();
    header.DataType = data_type_of(layout.depth);
    std::memset(header.BitsPerChannel, layout.depth / layout.channels(), layout.channels());
    header.Compression = WIA_COMPRESSION_NONE;
    header.PhotometricInterp = WIA_PHOTO_WHITE_1;
    header.LineOrder = WIA_LINE_ORDER_TOP_TO_BOTTOM;
    header.RawDataSize = static_cast<DWORD>(layout.pixel_bytes());
    std::vector<BYTE> bytes;
    append(bytes, header);
    return bytes;
}

bool is_bitmap(const GUID& format) { return format == WiaImgFmt_BMP || format == WiaImgFmt_MEMORYBMP; }

}  // namespace

LONG depth_of(LONG data_type) { return data_type == WIA_DATA_COLOR ? 24 : data_type == WIA_DATA_GRAYSCALE ? 8 : 1; }

LONG data_type_of(LONG depth) {
    return depth == 24 ? WIA_DATA_COLOR : depth == 8 ? WIA_DATA_GRAYSCALE : WIA_DATA_THRESHOLD;
}

std::vector<BYTE> image_header(const GUID& format, const ImageLayout& layout) {
    if (is_bitmap(format)) return bitmap_header(layout, format == WiaImgFmt_BMP);
    return format == WiaImgFmt_RAW ? raw_header(layout) : std::vector<BYTE>();
}

LONG item_size(const GUID& format, const ImageLayout& layout) {
    const std::size_t size = is_bitmap(format) ? image_header(format, layout).size() + layout.pixel_bytes() : 0;
    return size <= MAXLONG ? static_cast<LONG>(size) : 0;
}

const char* file_extension(const GUID& format) {
    if (is_bitmap(format)) return "bmp";
    if (format == WiaImgFmt_TIFF) return "tif";
    if (format == WiaImgFmt_JPEG || format == WiaImgFmt_EXIF) return "jpg";
    if (format == WiaImgFmt_PNG) return "png";
    if (format == WiaImgFmt_GIF) return "gif";
    return "";
}

}  // namespace drivers
