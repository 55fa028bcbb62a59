// The files that wia scan writes.
#include <fstream>
#include <sstream>

#include "messages.hpp"
#include "support.hpp"

namespace wia::test {
namespace {

const Words colour_bars{"--set", "xres=100", "--set", "yres=100",    "--set", "xpos=100",
                        "--set", "ypos=200", "--set", "xextent=241", "--set", "yextent=50"};
const Words whole_feeder{"scan", "Feeder", "--set", "pages=0", "--set", "xres=75", "--set", "yres=75"};

}  // namespace

TEST_CASE("The extension picks the format, which keeps the pixels, depth and resolution") {
    const auto [name, format] = GENERATE(table<std::string, ImageFormat>({{"a.bmp", ImageFormat::bmp},
                                                                          {"a.PNG", ImageFormat::png},
                                                                          {"a.jpeg", ImageFormat::jpeg},
                                                                          {"a.tif", ImageFormat::tiff},
                                                                          {"a.raw", ImageFormat::raw}}));
    // Red and green are the first two bars. As grey they are 76 and 150.
    const auto [type, depth, red, green] = GENERATE(table<std::string, std::uint32_t, std::uint32_t, std::uint32_t>(
        {{"color", 24, 0xFF0000, 0x00FF00}, {"grayscale", 8, 0x4C4C4C, 0x969696}, {"threshold", 1, 0, 0xFFFFFF}}));
    const TemporaryFolder folder;
    const Finished finished = run_wia(colour_bars + Words{"scan", "--set", "datatype=" + type, "-o", folder / name});
    CHECK(finished.out + finished.err == (folder / name) + '\n');
    CHECK(image_format_of(as_octets(read_file(folder / name))) == format);
    const Image image = images_in(folder / name).at(0);
    const bool lossy = format == ImageFormat::jpeg;
    CHECK(std::vector{image.info.width, image.info.height, image.info.stored_depth, image.info.x_dpi} ==
          std::vector{241U, 50U, lossy ? std::max(depth, 8U) : depth, 100U});
    const std::uint32_t mask = lossy ? 0xF0F0F0 : 0xFFFFFF;
    CHECK(std::vector{image.rgb(40, 25) & mask, image.rgb(120, 25) & mask} == std::vector{red & mask, green & mask});
}

TEST_CASE("Pages are numbered through %d, or go into one TIFF, and a jam keeps those that were finished") {
    const bool jam = GENERATE(false, true);
    const Words job = whole_feeder + Words{"--data", jam ? "JamAt=3" : "JamAt=0", "--json", "-o"};
    const TemporaryFolder folder;
    const Finished numbered = run_wia(job + Words{folder / "100%% p%02d.png"});
    CHECK(numbered.status == (jam ? 1 : 0));
    CHECK(Json::parse(numbered.out)["result"] == (jam ? "WIA_ERROR_PAPER_JAM" : "S_OK"));
    Words names{"100% p01.png", "100% p02.png", "100% p03.png"};
    if (jam) names.pop_back();
    CHECK(folder.names() == names);

    run_wia(job + Words{folder / "all.tiff"});
    const std::vector<Image> pages = images_in(folder / "all.tiff");
    REQUIRE(pages.size() == names.size());
    for (std::size_t i = 0; i < pages.size(); ++i)
        CHECK(bool(pages[i].rows == images_in(folder / names[i]).at(0).rows));
    CHECK(bool(pages[0].rows != pages[1].rows));
}

TEST_CASE("A terminal that closes keeps the finished pages of a TIFF") {
    const TemporaryFolder folder;
    // The third page never ends, and the nameless TIFF begins once the first is whole.
    Program scan(Words{"env", "--default-signal=HUP", "wia"} + whole_feeder +
                 Words{"--data", "StallAt=3", "-o", folder / "all.tif"});
    REQUIRE(eventually([&] {
        std::error_code gone;
        for (const auto& entry : std::filesystem::directory_iterator(cat("/proc/", scan.pid(), "/fd"))) {
            if (!read_symlink(entry.path(), gone).native().starts_with(folder.path().native())) continue;
            std::ostringstream content;
            content << std::ifstream(entry.path()).rdbuf();
            if (content.str().starts_with("II")) return true;
        }
        return false;
    }));
    scan.signal(SIGHUP);
    CHECK(scan.wait().status == 1);
    CHECK(images_in(folder / "all.tif").at(0).info.x_dpi == 75);
}

TEST_CASE("A trace may not replace the page") {
    const TemporaryFolder folder;
    const Finished finished = run_wia({"scan", "-o", folder / "page.png", "--trace", folder / "./page.png"});
    CHECK(finished.status == 2);
    CHECK_THAT(finished.err, has("the trace would replace the page"));
    CHECK(folder.names().empty());
}

TEST_CASE("A scan of children needs a folder, and passes no bitmap off as another format") {
    const TemporaryFolder folder;
    const Words scan{"-d", "camera", "scan", "--children", "-o", folder / "all.gif"};
    CHECK_THAT(run_wia(scan).err, has("--children needs a folder"));
    CHECK(run_wia(scan + Words{"Album"}).status == 2);
    CHECK(folder.names() == Words{"all.gif.bmp"});
}

TEST_CASE("A folder of pictures is served without its hidden files and folders") {
    const TemporaryFolder folder;
    create_directory(folder.path() / ".thumbnails");
    for (const char* name : {"a.png", "._a.png", ".thumbnails/b.png"}) folder.write(name, "x");
    const std::string data = "Pictures=" + folder.path().native();
    const Json tree = Json::parse(run_wia({"-d", "camera", "--data", data, "tree", "--json"}).out);
    const Json& files = tree.at("children").at(0).at("children");
    REQUIRE(files.size() == 1);
    CHECK(files[0]["name"] == "a.png");
}

TEST_CASE("A closed standard input or output is not confused with the daemon's socket") {
    CHECK(run({"sh", "-c", "exec wia shell <&-"}).status == 0);
    const Finished closed = run({"sh", "-c", "exec wia tree >&-"});
    CHECK(closed.status == 1);
    CHECK_THAT(closed.err, has("cannot write to standard output"));
}

TEST_CASE("More pages than names lose nothing, and replace no file that the user did not name") {
    const TemporaryFolder folder;
    folder.write("page.png", "named");
    folder.write("page-2.png", "not named");
    CHECK(run_wia(whole_feeder + Words{"-o", folder / "page.png"}).status == 0);
    CHECK(folder.names() == Words{"page-2.png", "page-3.png", "page-4.png", "page.png"});
    CHECK(read_file(folder / "page-2.png") == "not named");
    CHECK(images_in(folder / "page.png").size() == 1);
}

TEST_CASE("An item's name cannot lead a file out of its folder, and a link stays a link") {
    const TemporaryFolder folder;
    const Words scan{"--driver", test_driver(Host::linux_host, "unruly"), "scan", "-o"};
    run_wia(scan + Words{folder / "%s.bmp"});
    REQUIRE(folder.names().size() == 1);
    CHECK_THAT(folder.names()[0], Catch::Matchers::StartsWith("_.._page") && !has("\033"));
    std::filesystem::create_symlink(folder.write("target", "old"), folder / "link.bmp");
    run_wia(scan + Words{folder / "link.bmp"});
    CHECK((std::filesystem::is_symlink(folder / "link.bmp") && read_file(folder / "target").starts_with("BM")));
}

TEST_CASE("A link such as /dev/stdout adds to the log that it leads to, and does not replace it") {
    const TemporaryFolder folder;
    std::filesystem::create_symlink("/proc/self/fd/1", folder / "stdout");
    const Finished finished =
        run({"sh", "-c", R"(echo before; wia -d minimal tree --trace "$0"; echo after)", folder / "stdout"});
    CHECK_THAT(finished.err, is_empty());
    CHECK_THAT(finished.out, Catch::Matchers::StartsWith("before\nRoot") && has("drvInitializeWia") &&
                                 Catch::Matchers::EndsWith("]}\nafter\n"));
}

TEST_CASE("Standard output gets the same BMP as a file, from every kind of transfer") {
    const Words source =
        GENERATE(Words{}, Words{"--set", "format=raw"}, Words{"-d", "legacy"},
                 Words{"-d", "legacy", "--set", "tymed=callback", "--double-buffering", "--buffer-size", "70000"});
    const TemporaryFolder folder;
    const Words scan = Words{"scan"} + source + colour_bars;
    run_wia(scan + Words{"-o", folder / "page.bmp"});
    const Finished piped = run_wia(scan + Words{"-o", "-"});
    CHECK(piped.err.empty());
    CHECK(bool(piped.out == read_file(folder / "page.bmp")));
    CHECK(decode_pages(as_octets(piped.out)).at(0).rgb(200, 0) == 0x0000FF);
}

TEST_CASE("What a driver prints stays out of a scan on standard output") {
    ON_EACH_HOST(host);
    const Finished finished =
        run_wia({"--driver", test_driver(host, "unruly"), "scan", "--set", "arm=print@band", "-o", "-"});
    CHECK(finished.out.size() == 1078 + 256 * 1024);
    CHECK_THAT(finished.err, has("printed"));
}

TEST_CASE("Data that cannot be converted is kept as the driver delivered it") {
    const TemporaryFolder folder;
    const std::string script = cat("upload Album '", folder.write("notes.txt", "not a picture"),
                                   "'\ncommand synchronize\nscan Album/notes -o ", folder / "notes.png");
    const Finished finished = run_wia({"-d", "camera", "shell"}, script);
    CHECK(finished.status == 1);
    CHECK_THAT(finished.err, has("line 3: cannot make") && has("what the driver delivered is in"));
    REQUIRE(folder.names().size() == 2);
    CHECK(read_file(folder / folder.names()[0]) == "not a picture");
}

TEST_CASE("A page whose name cannot be made is kept under another") {
    const TemporaryFolder folder;
    create_directory(folder.path() / "1");
    const Finished finished =
        run_wia({"scan", "Feeder", "--set", "pages=2", "--set", "yextent=20", "-o", folder / "%d/sheet.png"});
    CHECK(finished.status != 0);
    CHECK_THAT(finished.err, has("the page is in " + folder / "1/page.png"));
    CHECK(images_in(folder / "1/sheet.png").size() == 1);
    CHECK(images_in(folder / "1/page.png").at(0).info.height == 20);
}

}  // namespace wia::test
