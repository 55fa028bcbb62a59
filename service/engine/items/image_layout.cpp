#include "image_layout.hpp"

namespace wia {
namespace {

bool is_bitmap(const GUID& format) { return format == WiaImgFmt_BMP || format == WiaImgFmt_MEMORYBMP; }

DWORD palette_entries(LONG depth) { return depth >= 1 && depth <= 8 ? DWORD{1} << depth : 0; }

LONG or_unknown(std::int64_t size) { return size >= 0 && size <= MAXLONG ? static_cast<LONG>(size) : 0; }

LONG per_metre(LONG dpi) { return or_unknown((std::int64_t{dpi} * 10000 + 127) / 254); }

template <class Header>
void append(Bytes& bytes, const Header& header) {
    const auto* start = reinterpret_cast<const std::uint8_t*>(&header);
    bytes.insert(bytes.end(), start, start + sizeof header);
}

}  // namespace

void describe_image(const PropertyStore& properties, MINIDRV_TRANSFER_CONTEXT& context) {
    const auto number = [&](PROPID id, LONG fallback = 0) { return properties.number(id).value_or(fallback); };
    context.lSize = sizeof context;
    context.lWidthInPixels = number(WIA_IPA_PIXELS_PER_LINE, number(WIA_IPS_XEXTENT));
    context.lLines = number(WIA_IPA_NUMBER_OF_LINES, number(WIA_IPS_YEXTENT));
    context.lDepth = number(WIA_IPA_DEPTH);
    context.lXRes = number(WIA_IPS_XRES);
    context.lYRes = number(WIA_IPS_YRES);
    context.lCompression = number(WIA_IPA_COMPRESSION);
    context.guidFormatID = properties.guid(WIA_IPA_FORMAT).value_or(WiaImgFmt_UNDEFINED);
    context.tymed = number(WIA_IPA_TYMED, TYMED_FILE);
}

void compute_sizes(const PropertyStore& properties, MINIDRV_TRANSFER_CONTEXT& context) {
    const GUID& format = context.guidFormatID;
    context.cbWidthInBytes = or_unknown(padded_row_bytes(context.lWidthInPixels, context.lDepth));
    context.lImageSize = or_unknown(std::int64_t{context.cbWidthInBytes} * context.lLines);
    const std::size_t header = (format == WiaImgFmt_BMP ? sizeof(BITMAPFILEHEADER) : 0) + sizeof(BITMAPINFOHEADER) +
                               palette_entries(context.lDepth) * sizeof(RGBQUAD);
    context.lHeaderSize = is_bitmap(format) ? static_cast<LONG>(header) : 0;
    if (context.lCompression != WIA_COMPRESSION_NONE || context.tymed == TYMED_MULTIPAGE_FILE) {
        context.lItemSize = 0;
    } else if (is_bitmap(format) || format == WiaImgFmt_RAWRGB) {
        context.lItemSize =
            context.lImageSize == 0 ? 0 : or_unknown(std::int64_t{context.lHeaderSize} + context.lImageSize);
    } else {
        context.lItemSize = properties.number(WIA_IPA_ITEM_SIZE).value_or(0);
    }
}

Bytes image_header(const MINIDRV_TRANSFER_CONTEXT& context, bool bottom_up_bands) {
    Bytes header;
    if (!is_bitmap(context.guidFormatID)) return header;
    const bool file = context.guidFormatID == WiaImgFmt_BMP;
    const auto header_size = static_cast<DWORD>(context.lHeaderSize);
    const auto image_size = static_cast<DWORD>(context.lImageSize);
    const DWORD colors = palette_entries(context.lDepth);
    const LONG lines = or_unknown(context.lLines);
    if (file) append(header, BITMAPFILEHEADER{0x4D42, header_size + image_size, 0, 0, header_size});
    append(header, BITMAPINFOHEADER{sizeof(BITMAPINFOHEADER), context.lWidthInPixels,
                                    file || bottom_up_bands ? lines : -lines, 1, static_cast<WORD>(context.lDepth),
                                    BI_RGB, image_size, per_metre(context.lXRes), per_metre(context.lYRes), colors, 0});
    for (DWORD i = 0; i < colors; ++i) {
        const auto grey = static_cast<BYTE>(i * 255 / (colors - 1));
        append(header, RGBQUAD{grey, grey, grey, 0});
    }
    return header;
}

}  // namespace wia
