// -o FILE.pdf, as Poppler reads it.
#include <random>

#include "examples.hpp"

namespace wia::test {
namespace {

// Poppler must have nothing to complain of.
std::string poppler(const Words& command) {
    const Finished finished = run(command);
    CHECK_THAT(finished.err, is_empty());
    return finished.out;
}

std::vector<Image> pictures_made_by(const Words& command) {
    const TemporaryFolder folder;
    poppler(command + Words{folder / "page"});
    std::vector<Image> pictures;
    for (const std::string& name : folder.names()) pictures.push_back(images_in(folder / name).at(0));
    return pictures;
}

// The pixel at a part of the width and the height.
std::uint32_t pixel_at(const Image& image, double x, double y) {
    return image.rgb(static_cast<std::uint32_t>(x * image.info.width),
                     static_cast<std::uint32_t>(y * image.info.height));
}

}  // namespace

TEST_CASE("A duplex job's PDF has each page in its order, at its true size and with its pixels") {
    const auto [device, mode, stored] =
        GENERATE(table<std::string, std::string, std::string>({{"scanner", "lineart", "gray    1   1"},
                                                               {"legacy", "gray", "gray    1   8"},
                                                               {"scanner", "color", "rgb     3   8"}}));
    const TemporaryFolder folder;
    const Words job{"-d", device,         "--data", "Sheets=2",    "scan", "--duplex", "--mode",
                    mode, "--resolution", "100",    "--page-size", "a5",   "-o"};
    const std::string file = folder / "all.pdf";
    CHECK(run_wia(job + Words{file}).out == file + '\n');
    REQUIRE(run_wia(job + Words{folder / "all.tif"}).status == 0);
    const std::vector<Image> scanned = images_in(folder / "all.tif");
    // A5 is 419.5 by 595.3 points, and a pixel is 0.72.
    CHECK_THAT(poppler({"pdfinfo", "-l", "9", file}),
               has("Pages:           4\n") && has("4 size:  419.") && (has(" x 594.") || has(" x 595.")));
    CHECK_THAT(poppler({"pdfimages", "-list", file}), has(stored));
    const std::vector<Image> inside = pictures_made_by({"pdfimages", "-png", file});
    const std::vector<Image> shown = pictures_made_by({"pdftoppm", "-png", "-r", "100", file});
    REQUIRE(std::tuple(scanned.size(), inside.size(), shown.size()) == std::tuple(4U, 4U, 4U));
    for (std::size_t page = 0; page < 4; ++page) {
        CHECK(difference(inside[page], scanned[page]) == 0);
        // The cells of the sheet's number, in the middle of which Poppler's smoothing does not show.
        for (const double inches : {4.8, 5.2, 5.6})
            CHECK(shown[page].rgb(static_cast<std::uint32_t>(inches * 100) - 10, 685) ==
                  scanned[page].rgb(static_cast<std::uint32_t>(inches * 100) - 10, 685));
        CHECK(shown[page].rgb(140, 250) == scanned[page].rgb(140, 250));
    }
}

TEST_CASE("A PDF keeps the pages before a jam, can be one for each page, and is true to unequal resolutions") {
    const TemporaryFolder folder;
    const Words job{"scan", "--source", "feeder", "--resolution", "75", "--set", "yres=100", "-o"};
    CHECK(run_wia(job + Words{folder / "jam.PDF", "--data", "JamAt=3"}).status == 1);
    CHECK_THAT(poppler({"pdfinfo", folder / "jam.PDF"}), has("Pages:           2\n") && has("(letter)"));
    CHECK(run_wia(job + Words{folder / "none.pdf", "--data", "JamAt=1"}).status == 1);
    CHECK(run_wia(job + Words{folder / "page-%d.pdf"}).status == 0);
    CHECK(folder.names() == Words{"jam.PDF", "page-1.pdf", "page-2.pdf", "page-3.pdf"});
    CHECK_THAT(poppler({"pdfinfo", folder / "page-3.pdf"}), has("Pages:           1\n"));
}

TEST_CASE("A driver's JPEG goes into a PDF as it is, and is shown upright") {
    const std::string turned = read_file(example("exif-6.jpg"));
    using namespace std::string_literals;
    const std::size_t big = turned.find("\x01\x12\0\x03\0\0\0\x01\0\x06"s),
                      little = turned.find("\x12\x01\x03\0\x01\0\0\0\x06"s);
    const TemporaryFolder folder;
    for (char orientation = 1; orientation <= 8; ++orientation) {
        INFO("orientation " << int{orientation});
        std::string jpeg = turned;
        jpeg.at(big != std::string::npos ? big + 9 : little + 8) = orientation;
        const std::string file = folder.write("in.jpg", jpeg);
        REQUIRE(run_wia(delivering(file) + Words{"scan", "Flatbed", "-o", folder / "out.pdf"}).status == 0);
        CHECK(read_file(folder / "out.pdf").find(jpeg) != std::string::npos);
        const Image upright = images_in(file).at(0);
        const Image shown =
            pictures_made_by({"pdftoppm", "-png", "-r", cat(upright.info.x_dpi), folder / "out.pdf"}).at(0);
        CHECK((shown.info.width > shown.info.height) == (upright.info.width > upright.info.height));
        for (const auto& [x, y] : {std::pair{0.1, 0.1}, {0.9, 0.1}, {0.1, 0.9}, {0.9, 0.9}}) {
            for (const int shift : {0, 8, 16})
                CHECK(std::abs(static_cast<int>(pixel_at(shown, x, y) >> shift & 0xFF) -
                               static_cast<int>(pixel_at(upright, x, y) >> shift & 0xFF)) < 24);
        }
    }
    REQUIRE(run_wia(delivering(example("height-at-end.jpg")) + Words{"scan", "Flatbed", "-o", folder / "late.pdf"})
                .status == 0);
    CHECK(difference(pictures_made_by({"pdfimages", "-png", folder / "late.pdf"}).at(0),
                     images_in(example("upright.png")).at(0)) <= 3);
    CHECK(run_wia(delivering(example("too-few-rows.jpg")) + Words{"scan", "Flatbed", "-o", folder / "short.pdf"})
              .status == 1);
    CHECK(!exists(folder.path() / "short.pdf"));
    // A driver's own PDF is left alone.
    REQUIRE(run_wia(delivering(folder / "late.pdf") + Words{"scan", "Flatbed", "-o", folder / "own.pdf"}).status == 0);
    CHECK((read_file(folder / "own.pdf") == read_file(folder / "late.pdf")));
}

TEST_CASE("A PDF that cannot be written gives an error, and no file") {
    const TemporaryFolder folder;
    const Words job{"scan",      "--source", "feeder",    "--mode", "lineart",         "--set",
                    "xextent=8", "--set",    "yextent=8", "-o",     folder / "all.pdf"};
    // The daemon runs apart, since its shared memory is a file too. The pages fit, and the document does not.
    const Daemon daemon({{"scanner", sample(Host::linux_host, "scanner"), R"("data": {"Sheets": 100})"}});
    const Finished finished = run(Words{"prlimit", "--fsize=20000"} + daemon.wia(job));
    CHECK(finished.status == 1);
    CHECK_THAT(finished.err, has("File too large"));
    CHECK(folder.names().empty());
}

TEST_CASE("A page that does not compress goes into a PDF in strips, which meet") {
    constexpr LONG side = 2000;
    const BITMAPFILEHEADER file{0x4D42, 54 + 3 * side * side, 0, 0, 54};
    const BITMAPINFOHEADER info{sizeof info, side, side, 1, 24, BI_RGB, 0, 3937, 3937, 0, 0};
    std::string bitmap = std::string(reinterpret_cast<const char*>(&file), sizeof file)
                             .append(reinterpret_cast<const char*>(&info), sizeof info);
    // Dark noise, in which a gap would be white.
    std::minstd_rand random;
    while (bitmap.size() < file.bfSize) bitmap += static_cast<char>(random() % 128);
    const TemporaryFolder folder;
    REQUIRE(
        run_wia(delivering(folder.write("noise.bmp", bitmap)) + Words{"scan", "Flatbed", "-o", folder / "noise.pdf"})
            .status == 0);
    const std::vector<Image> strips = pictures_made_by({"pdfimages", "-tiff", folder / "noise.pdf"});
    REQUIRE(strips.size() == 2);
    Bytes rows = strips[0].rows;
    rows.insert(rows.end(), strips[1].rows.begin(), strips[1].rows.end());
    CHECK((rows == images_in(folder / "noise.bmp").at(0).rows));
    const Image shown = pictures_made_by({"pdftoppm", "-png", "-r", "37", folder / "noise.pdf"}).at(0);
    CHECK(shown.info.height == 740);
    for (std::uint32_t y = 0; y < shown.info.height; ++y) {
        if ((shown.rgb(300, y) & 0xFF) >= 128) FAIL("a gap in row " << y);
    }
}

}  // namespace wia::test
