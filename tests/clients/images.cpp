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

std::string coded(DWORD compression, std::string file) {
    return file.replace(sizeof(BITMAPFILEHEADER) + offsetof(BITMAPINFOHEADER, biCompression), 4, packed(compression));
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

TEST_CASE("A bitmap's channels are where its masks say") {
    const auto masked = [](WORD depth, const std::string& masks, DWORD pixel) {
        return coded(BI_BITFIELDS, bitmap(1, 1, depth, masks, packed(pixel)));
    };
    CHECK(only_page(bitmap(1, 1, 16, "", packed(DWORD{0b11111'00000'10000}))).rows == Bytes{255, 0, 132});
    CHECK(only_page(masked(16, packed(0xF800, 0x07E0, 0x001F), 0b00000'100000'11111)).rows == Bytes{0, 130, 255});
    CHECK(only_page(masked(32, packed(0xFF00, 0xFF0000, 0xFF000000), 0x10203040)).rows == Bytes{0x30, 0x20, 0x10});
    for (const DWORD red : {0U, 0xA000U, 0xFF0000U})
        CHECK_THAT(error_of([&] { only_page(masked(16, packed(red, 0x07E0, 0x001F), 0)); }).what(), has("colour mask"));
}

TEST_CASE("A bitmap's runs, literal pixels and jumps are decoded") {
    const std::string greys = packed(0, 0x010101, 0x020202, 0x030303);
    const auto runs = [&](WORD depth, const Bytes& codes) {
        return coded(depth == 8 ? BI_RLE8 : BI_RLE4, bitmap(5, 4, depth, greys, std::string(as_text(codes))));
    };
    // The bottom row has a run and three literal pixels. The next jumps two rows up, and then runs past the edge.
    CHECK(only_page(runs(8, {2, 3, 0, 3, 1, 2, 1, 0, 0, 0, 1, 2, 0, 2, 2, 2, 4, 1, 0, 1})).rows ==
          Bytes{0, 0, 0, 1, 1, 0, 0, 0, 0, 0, 2, 0, 0, 0, 0, 3, 3, 1, 2, 1});
    CHECK(only_page(runs(4, {1, 0x30, 3, 0x12, 0, 0, 0, 5, 0x12, 0x31, 0x20, 0, 0, 1})).rows ==
          Bytes{0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 2, 3, 1, 2, 3, 1, 2, 1, 0});
    CHECK_THAT(error_of([&] { only_page(runs(8, {5, 1, 0, 0, 0, 4, 1})); }).what(), has("end in row 2 of 4"));
}

TEST_CASE("A RAW image of 16 bits a channel keeps the top 8") {
    WIA_RAW_HEADER header{.Tag = 0x57415257,
                          .HeaderSize = sizeof header,
                          .XExtent = 1,
                          .YExtent = 1,
                          .BitsPerPixel = 48,
                          .DataType = WIA_DATA_RAW_BGR};
    const std::string row = packed(WORD{0x1122}, WORD{0x3344}, WORD{0x5566}, WORD{0});
    CHECK(only_page(packed(header) + row).rows == Bytes{0x55, 0x33, 0x11});
    header.XExtent = 3;
    header.BitsPerPixel = 16;
    CHECK(error_of([&] { only_page(packed(header) + row); }).code() == E_NOTIMPL);
    header.DataType = WIA_DATA_GRAYSCALE;
    CHECK(only_page(packed(header) + row).rows == Bytes{0x11, 0x33, 0x55});
}

TEST_CASE("A sound image of a kind that cannot be read is not called broken") {
    const auto expect_unusual = [](const std::string& file, const char* feature) {
        const Error error = error_of([&] { only_page(file); });
        CHECK(error.code() == E_NOTIMPL);
        CHECK_THAT(error.what(), has(feature));
    };
    const auto jpeg = [](std::uint8_t frame, std::uint8_t bits) {
        return std::string(
            as_text(Bytes{0xFF, 0xD8, 0xFF, frame, 0,    20,   bits, 0,  1, 0, 1, 4, 1, 0x11, 0, 2, 0x11, 0, 3,  0x11,
                          0,    4,    0x11, 0,     0xFF, 0xDA, 0,    14, 4, 1, 0, 2, 0, 3,    0, 4, 0,    0, 63, 0}));
    };
    expect_unusual(jpeg(0xC0, 8), "CMYK");
    expect_unusual(jpeg(0xC5, 8), "hierarchical");
    const auto tiff = [](WORD bits, WORD compression) {
        std::string file = packed(DWORD{0x2A4949}, DWORD{12}, DWORD{0}, WORD{7});
        const std::pair<WORD, WORD> tags[] = {{256, 1}, {257, 1}, {258, bits}, {259, compression},
                                              {262, 1}, {273, 8}, {279, 4}};
        for (const auto& [tag, value] : tags) file += packed(tag, WORD{3}, DWORD{1}, DWORD{value});
        return file + packed(DWORD{0});
    };
    CHECK(only_page(tiff(8, 1)).rows == Bytes{0});
    expect_unusual(tiff(12, 1), "12 bits");
    expect_unusual(tiff(8, 34712), "the compression 34712");
    expect_unusual(bitmap(1, 1, 48, "", "eight..."), "48 bits per pixel");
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
