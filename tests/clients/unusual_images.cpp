// Image files that are legal but unusual, or incomplete.
#include <tiffio.h>

#include "examples.hpp"

namespace wia::test {
namespace {

// Each page has rows of 8 bits a sample, and `tag` sets what else it has.
std::vector<Image> through_tiff(const std::vector<std::vector<Bytes>>& pages, int samples,
                                const std::function<void(TIFF*, std::size_t page)>& tag) {
    const TemporaryFolder folder;
    TIFF* tiff = TIFFOpen((folder / "x.tif").c_str(), "w");
    for (std::size_t page = 0; page < pages.size(); ++page) {
        std::vector<Bytes> rows = pages[page];
        TIFFSetField(tiff, TIFFTAG_IMAGEWIDTH, static_cast<std::uint32_t>(rows[0].size()) / samples);
        TIFFSetField(tiff, TIFFTAG_IMAGELENGTH, static_cast<std::uint32_t>(rows.size()));
        TIFFSetField(tiff, TIFFTAG_BITSPERSAMPLE, 8);
        TIFFSetField(tiff, TIFFTAG_SAMPLESPERPIXEL, samples);
        TIFFSetField(tiff, TIFFTAG_PLANARCONFIG, PLANARCONFIG_CONTIG);
        TIFFSetField(tiff, TIFFTAG_PHOTOMETRIC, samples > 2 ? PHOTOMETRIC_RGB : PHOTOMETRIC_MINISBLACK);
        tag(tiff, page);
        for (std::uint32_t y = 0; y < rows.size(); ++y) TIFFWriteScanline(tiff, rows[y].data(), y, 0);
        TIFFWriteDirectory(tiff);
    }
    TIFFClose(tiff);
    return images_in(folder / "x.tif");
}

}  // namespace

TEST_CASE("A legal but unusual image becomes one upright page, and is not accused") {
    const std::string name = GENERATE("orientation-4.tif", "exif-6.jpg", "transparent-corner.tif", "with-thumbnail.tif",
                                      "core-header.bmp", "height-at-end.jpg");
    INFO(name);
    const TemporaryFolder folder;
    const Finished scan = run_wia(delivering(example(name)) + Words{"scan", "Flatbed", "-o", folder / "page.png"});
    INFO(scan.err);
    REQUIRE(scan.status == 0);
    REQUIRE(folder.names() == Words{"page.png"});
    const Image page = images_in(folder / "page.png").at(0);
    CHECK(difference(page, images_in(example("upright.png")).at(0)) <= (name.ends_with(".jpg") ? 3 : 0));
    CHECK(page.info.x_dpi != 1);
    if (name == "exif-6.jpg") CHECK(page.info.x_dpi > 0);
    CHECK_THAT(run_wia(delivering(example(name)) + Words{"check", "--only", "transfer-23"}).out,
               has("PASSED: 1 rule passed"));
}

TEST_CASE("An image that lacks rows is never saved as whole, and is a finding") {
    const Words driver = delivering(example("too-few-rows.jpg"));
    for (const char* name : {"page.png", "page.jpg"}) {
        const TemporaryFolder folder;
        const Finished scan = run_wia(driver + Words{"scan", "Flatbed", "-o", folder / name});
        CHECK(scan.status == 1);
        CHECK_THAT(scan.err, has("the JPEG image is broken"));
        REQUIRE(folder.names().size() == 1);
        CHECK(folder.names()[0] != name);
        CHECK(read_file(folder / folder.names()[0]) == read_file(example("too-few-rows.jpg")));
    }
    const Finished check = run_wia(driver + Words{"check", "--only", "transfer-23"});
    CHECK(check.status == 1);
    CHECK_THAT(check.out, has("the JPEG image is broken"));
}

TEST_CASE("Each of the eight orientations is turned upright") {
    const Bytes upright[] = {{1, 2, 3, 4, 5, 6}, {3, 2, 1, 6, 5, 4}, {6, 5, 4, 3, 2, 1}, {4, 5, 6, 1, 2, 3},
                             {1, 4, 2, 5, 3, 6}, {4, 1, 5, 2, 6, 3}, {6, 3, 5, 2, 4, 1}, {3, 6, 2, 5, 1, 4}};
    const auto orient = [](TIFF* tiff, std::size_t page) {
        TIFFSetField(tiff, TIFFTAG_ORIENTATION, static_cast<int>(page + 1));
    };
    const auto plain = through_tiff(std::vector(8, std::vector<Bytes>{{1, 2, 3}, {4, 5, 6}}), 1, orient);
    // With a second sample, libtiff decodes the page in one piece.
    const auto whole = through_tiff(std::vector(8, std::vector<Bytes>{{1, 0, 2, 0, 3, 0}, {4, 0, 5, 0, 6, 0}}), 2,
                                    [&](TIFF* tiff, std::size_t page) {
                                        const std::uint16_t kind = EXTRASAMPLE_UNSPECIFIED;
                                        TIFFSetField(tiff, TIFFTAG_EXTRASAMPLES, 1, &kind);
                                        orient(tiff, page);
                                    });
    for (std::size_t page = 0; page < 8; ++page) {
        CHECK(plain.at(page).rows == upright[page]);
        CHECK(plain[page].info.width == (page < 4 ? 3 : 2));
        CHECK(difference(whole.at(page), plain[page]) == 0);
    }
}

TEST_CASE("What is transparent in a TIFF or a bitmap becomes white") {
    const auto shade = [](const Bytes& pixel, std::uint16_t kind) {
        const auto tag = [&](TIFF* tiff, std::size_t) { TIFFSetField(tiff, TIFFTAG_EXTRASAMPLES, 1, &kind); };
        return through_tiff({{pixel}}, static_cast<int>(pixel.size()), tag).at(0).rgb(0, 0);
    };
    CHECK(shade({100, 100, 100, 51}, EXTRASAMPLE_UNASSALPHA) == 0xE0E0E0);
    CHECK(shade({20, 20, 20, 51}, EXTRASAMPLE_ASSOCALPHA) == 0xE0E0E0);
    CHECK(shade({100, 51}, EXTRASAMPLE_UNASSALPHA) == 0xE0E0E0);
    CHECK(shade({100, 100, 100, 0}, EXTRASAMPLE_UNSPECIFIED) == 0x646464);

    const auto bitmap_row = [](DWORD left, DWORD right) {
        const struct [[gnu::packed]] {
            BITMAPFILEHEADER file;
            BITMAPINFOHEADER info;
            DWORD masks[4], pixels[2];
        } bitmap{{0x4D42, 78, 0, 0, 70},
                 {56, 2, 1, 1, 32, BI_BITFIELDS},
                 {0xFF0000, 0xFF00, 0xFF, 0xFF000000},
                 {left, right}};
        return decode_pages({reinterpret_cast<const std::uint8_t*>(&bitmap), sizeof bitmap}).at(0).rows;
    };
    CHECK(bitmap_row(0x33646464, 0x00010203) == Bytes{224, 224, 224, 255, 255, 255});
    CHECK(bitmap_row(0x00646464, 0x00010203) == Bytes{100, 100, 100, 1, 2, 3});
}

TEST_CASE("A TIFF's thumbnails are no pages, wherever they stand") {
    const auto pages = through_tiff({{{1}}, {{2}}, {{3}}, {{4}}, {{5}}}, 1, [](TIFF* tiff, std::size_t page) {
        TIFFSetField(tiff, TIFFTAG_SUBFILETYPE, page % 2 == 0 ? FILETYPE_REDUCEDIMAGE : FILETYPE_PAGE);
    });
    REQUIRE(pages.size() == 2);
    CHECK((pages[0].rows == Bytes{2} && pages[1].rows == Bytes{4}));
}

}  // namespace wia::test
