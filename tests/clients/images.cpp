#include "support.hpp"

namespace wia::test {
namespace {

template <class... Parts>
std::string packed(const Parts&... parts) {
    std::string bytes;
    (bytes.append(reinterpret_cast<const char*>(&parts), sizeof parts), ...);
    return bytes;
}

std::string bitmap(LONG width, LONG height, WORD depth, const std::string& palette, const std::string& rows) {
    return packed(BITMAPFILEHEADER{0x4D42, 0, 0, 0, static_cast<DWORD>(54 + palette.size())},
                  BITMAPINFOHEADER{40, width, height, 1, depth, BI_RGB, 0, 0, 0, static_cast<DWORD>(palette.size() / 4),
                                   0}) +
           palette + rows;
}

Image only_page(const std::string& file) { return decode_pages(as_octets(file)).at(0); }

}  // namespace

TEST_CASE("Bitmaps are read in either row order, through their palettes") {
    const std::string rows = packed(DWORD{0x102030}, DWORD{0x405060});
    CHECK(only_page(bitmap(1, 2, 24, "", rows)).rows == Bytes{0x40, 0x50, 0x60, 0x10, 0x20, 0x30});
    CHECK(only_page(bitmap(1, -2, 32, "", rows)).rows == Bytes{0x10, 0x20, 0x30, 0x40, 0x50, 0x60});
    CHECK(only_page(bitmap(3, 1, 1, packed(DWORD{0xFFFFFF}, DWORD{0}), packed(DWORD{0b1000'0000}))).rows ==
          Bytes{0b0110'0000});
    CHECK(only_page(bitmap(2, 1, 4, packed(DWORD{0xFF0000}, DWORD{0x0000FF}), packed(DWORD{0x10}))).rows ==
          Bytes{0, 0, 255, 255, 0, 0});
}

TEST_CASE("A RAW image follows its header's line order, channel order and photometry") {
    WIA_RAW_HEADER header{.Tag = 0x57415257,
                          .HeaderSize = sizeof header,
                          .XExtent = 1,
                          .YExtent = 2,
                          .BytesPerLine = 4,
                          .BitsPerPixel = 24,
                          .DataType = WIA_DATA_RAW_RGB,
                          .LineOrder = WIA_LINE_ORDER_BOTTOM_TO_TOP};
    CHECK(only_page(packed(header, DWORD{0x030201}, DWORD{0x060504})).rows == Bytes{4, 5, 6, 1, 2, 3});
    header.BitsPerPixel = 8;
    header.PhotometricInterp = WIA_PHOTO_WHITE_0;
    CHECK(only_page(packed(header, DWORD{0}, DWORD{55})).rows == Bytes{200, 255});
}

TEST_CASE("A RAW image is read through its palette, before or after its rows") {
    WIA_RAW_HEADER header{.Tag = 0x57415257,
                          .HeaderSize = sizeof header,
                          .XExtent = 2,
                          .YExtent = 1,
                          .BytesPerLine = 4,
                          .BitsPerPixel = 1,
                          .DataType = WIA_DATA_RAW_RGB,
                          .BitsPerChannel = {8, 8, 8},
                          .RawDataOffset = 6,
                          .PaletteSize = 6};
    const std::string row = packed(DWORD{0b1000'0000});
    CHECK(only_page(packed(header) + "\1\2\3\4\5\6" + row).rows == Bytes{4, 5, 6, 1, 2, 3});
    header.DataType = WIA_DATA_RAW_BGR;
    header.RawDataOffset = 0;
    header.PaletteOffset = 4;
    CHECK(only_page(packed(header) + row + "\1\2\3\4\5\6").rows == Bytes{6, 5, 4, 3, 2, 1});
    CHECK_THAT(error_of([&] { only_page(packed(header) + row + "\1\2"); }).what(), has("palette is cut short"));
    header.BitsPerChannel[1] = 6;
    CHECK(error_of([&] { only_page(packed(header) + row + "\1\2\3\4\5\6"); }).code() == E_NOTIMPL);
    header.DataType = WIA_DATA_GRAYSCALE;
    header.PaletteSize = 2;
    header.PhotometricInterp = WIA_PHOTO_WHITE_0;
    CHECK(only_page(packed(header) + row + "\x70\x10").rows == Bytes{0x10, 0x70});
}

TEST_CASE("What is transparent in a PNG image becomes white") {
    // Two pixels: opaque red, and transparent black.
    const Bytes png{137, 80,  78, 71,  13, 10,  26,  10, 0,   0,   0,   13,  73, 72,  68,  82, 0,  0,
                    0,   2,   0,  0,   0,  1,   8,   6,  0,   0,   0,   244, 34, 127, 138, 0,  0,  0,
                    15,  73,  68, 65,  84, 120, 156, 99, 248, 207, 192, 0,   68, 12,  12,  0,  12, 252,
                    1,   255, 92, 253, 20, 149, 0,   0,  0,   0,   73,  69,  78, 68,  174, 66, 96, 130};
    CHECK(decode_pages(png).at(0).rows == Bytes{255, 0, 0, 255, 255, 255});
}

TEST_CASE("An image that is cut short or promises too much is refused") {
    CHECK_THAT(error_of([] { only_page(bitmap(4, 4, 24, "", "few")); }).what(),
               has("promises 102 bytes, but it has 57"));
    CHECK_THAT(error_of([] { only_page(bitmap(MAXLONG, MAXLONG, 24, "", "")); }).what(), has("cannot have"));
    std::string overlapping = bitmap(1, 1, 24, "", "four");
    overlapping[10] = 20;
    CHECK_THAT(error_of([&] { only_page(overlapping); }).what(), has("its pixels start at 20"));
    const std::string source = bitmap(64, 64, 24, "", std::string(std::size_t{64} * 64 * 3, 'x'));
    for (const ImageFormat format : {ImageFormat::png, ImageFormat::jpeg, ImageFormat::tiff}) {
        ScratchFile file(std::filesystem::temp_directory_path());
        write_image(format, file)->add_page(*read_image(as_octets(source)));
        const std::string whole(as_text(file.map().bytes()));
        CHECK(only_page(whole).rgb(63, 63) == 0x787878);
        CHECK(error_of([&] { only_page(whole.substr(0, whole.size() / 2)); }).code() ==
              WIA_ERROR_INVALID_DRIVER_RESPONSE);
    }
}

TEST_CASE("A stream that broke off counts as a page only if it is a bitmap with all its rows") {
    const std::string page = bitmap(1, 2, 24, "", packed(DWORD{1}, DWORD{2}));
    int kept = 0;
    PageCollector collector([&](const Page&) { ++kept; });
    for (const std::size_t written : {page.size() - 1, page.size()}) {
        collector.begin_stream({});
        collector.resize(page.size());
        collector.write(0, as_octets(page).first(written));
        collector.end_stream(false);
        CHECK(kept == (written == page.size() ? 1 : 0));
    }
}

}  // namespace wia::test
