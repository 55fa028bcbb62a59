// The backend under SANE's own command-line program.
#include "environment.hpp"

namespace wia::test {
namespace {

Finished scanimage(const Daemon& daemon, const Words& arguments) {
    return run(Words{"scanimage"} + arguments, {}, sane_environment(daemon.socket()));
}

// The image as scanimage writes it, without the comment. In a PBM file a set bit is black.
std::string as_pnm(const Image& image) {
    const ImageInfo& info = image.info;
    if (info.pixels != PixelFormat::bilevel)
        return cat(info.pixels == PixelFormat::color ? "P6\n" : "P5\n", info.width, ' ', info.height, "\n255\n",
                   as_text(image.rows));
    std::string bits(image.rows.size(), '\0');
    for (std::uint32_t y = 0; y < info.height; ++y) {
        for (std::uint32_t x = 0; x < info.width; ++x) {
            char& byte = bits[y * info.row_bytes() + x / 8];
            if (image.rgb(x, y) == 0) byte = static_cast<char>(byte | 0x80 >> x % 8);
        }
    }
    return cat("P4\n", info.width, ' ', info.height, '\n', bits);
}

void check_same_pixels(std::string pnm, const std::string& from_wia) {
    REQUIRE(pnm.find('#') == 3);
    pnm.erase(3, pnm.find('\n', 3) - 2);
    const std::string expected = as_pnm(images_in(from_wia).at(0));
    CHECK(pnm.substr(0, pnm.find('\n', 3)) == expected.substr(0, expected.find('\n', 3)));
    CHECK((pnm == expected));
}

}  // namespace

TEST_CASE("scanimage lists the scanners, shows their options and passes its own test") {
    ON_EACH_HOST(host);
    const Daemon daemon(
        {{"new", sample(host, "scanner")}, {"old", sample(host, "legacy")}, {"camera", sample(host, "camera")}});
    const Finished list = scanimage(daemon, {"-L"});
    CHECK_THAT(list.out, has("`wia:new' is a wiad Sample scanner") && has("`wia:old'") && !has("camera"));
    for (const char* device : {"wia:new", "wia:old"}) {
        INFO(device);
        const Finished options = scanimage(daemon, {"-d", device, "-A"});
        CHECK_THAT(options.out,
                   has("--source Flatbed|ADF|ADF Duplex [Flatbed]") && has("--mode Color|Gray|Lineart [Color]"));
        CHECK_THAT(options.out,
                   has("--resolution 75|100|150|200|300|400|600|1200dpi [150]") && has("--depth 8bit [8]"));
        CHECK_THAT(options.out,
                   has("-x 0..215.9mm [215.9]") && has("-y 0..279.4mm [279.4]") && has("--brightness -1000..1000"));
        const Finished test = scanimage(daemon, {"-d", device, "-T"});
        CHECK(test.status == 0);
        CHECK_THAT(test.err,
                   has("scanning image of size 1275x1650 pixels at 24 bits/pixel") && has("PASS") && !has("FAIL"));
    }
}

TEST_CASE("scanimage gets the pixels that wia scan gets, in every mode and in any area") {
    ON_EACH_HOST(host);
    const Daemon daemon({{"new", sample(host, "scanner")}, {"old", sample(host, "legacy")}});
    // An inch from the left, two from the top, and 3.01 by 1.5 inches.
    const Words millimetres{"--resolution=100", "-l25.4", "-t50.8", "-x76.454", "-y38.1"};
    const Words pixels{"--set=xres=100", "--set=yres=100",    "--set=xpos=100",
                       "--set=ypos=200", "--set=xextent=301", "--set=yextent=150"};
    const std::pair<Words, Words> cases[] = {
        {{}, {}},
        {millimetres + Words{"--brightness=200", "--contrast=-300"},
         pixels + Words{"--set=brightness=200", "--set=contrast=-300"}},
        {millimetres + Words{"--mode=Gray"}, pixels + Words{"--set=datatype=grayscale"}},
        {millimetres + Words{"--mode=Lineart", "--threshold=80"},
         pixels + Words{"--set=datatype=threshold", "--set=threshold=204"}},
    };
    const TemporaryFolder folder;
    for (const std::string device : {"new", "old"}) {
        for (const auto& [for_sane, for_wia] : cases) {
            INFO(device << ' ' << join(for_sane, " "));
            REQUIRE(
                run(daemon.wia(Words{"-d", device, "scan", "Flatbed", "-o", folder / "page.bmp"} + for_wia)).status ==
                0);
            const Finished scanned = scanimage(daemon, Words{"-d", "wia:" + device, "--format=pnm"} + for_sane);
            REQUIRE(scanned.status == 0);
            check_same_pixels(scanned.out, folder / "page.bmp");
        }
    }
}

TEST_CASE("a duplex batch in scanimage has the pages that wia scan gets, and ends with the paper") {
    ON_EACH_HOST(host);
    const bool legacy = GENERATE(false, true);
    const Daemon daemon({{"device", sample(host, legacy ? "legacy" : "scanner"), R"("data": {"Sheets": 3})"}});
    const TemporaryFolder sane, own;
    const Finished batch = scanimage(daemon, {"-d", "wia:device", "--mode=Gray", "--resolution=75",
                                              "--source=ADF Duplex", "--format=pnm", "--batch=" + sane / "%d.pnm"});
    CHECK(batch.status == 0);
    CHECK_THAT(batch.err, has("out of documents") && has("6 pages scanned"));

    const Words feeder =
        legacy ? Words{"Flatbed", "--set=Root:document_handling_select=feeder|duplex", "--set=Root:pages=0"}
               : Words{"Feeder", "--set=document_handling_select=duplex", "--set=pages=0"};
    REQUIRE(run(daemon.wia(Words{"scan"} + feeder +
                           Words{"--set=Root:Simulate=Sheets=3", "--set=datatype=grayscale", "--set=xres=75",
                                 "--set=yres=75", "-o", own / "%d.bmp"}))
                .status == 0);
    REQUIRE(sane.names().size() == 6);
    for (int page = 1; page <= 6; ++page)
        check_same_pixels(read_file(sane / cat(page, ".pnm")), own / cat(page, ".bmp"));
}

TEST_CASE("with no daemon running and none on PATH, the backend starts the one beside it") {
    auto environment = sane_environment("");
    environment["PATH"] = "/nonexistent";
    const Finished scanned =
        run({"/usr/bin/scanimage", "-d", "wia:scanner", "--resolution=75", "--format=pnm"}, {}, environment);
    CHECK(scanned.status == 0);
    CHECK_THAT(scanned.out.substr(0, 40), has("\n637 825\n"));
}

TEST_CASE("an interrupt stops scanimage in the middle of a page") {
    const Daemon daemon({{"device", sample(Host::linux_host, "scanner"), R"("data": {"StallAt": 1})"}});
    Program program({"scanimage", "-d", "wia:device", "--format=pnm"}, {}, sane_environment(daemon.socket()));
    REQUIRE(eventually([&] { return daemon.status().state == "transferring"; }));
    program.signal(SIGINT);
    CHECK_THAT(program.wait().err, has("Operation was canceled") || has("Operation was cancelled"));
}

TEST_CASE("A device's control characters are listed as escapes, and the listed name opens it") {
    const Daemon daemon({{R"(a\u001b[2Jb)", sample(Host::linux_host, "minimal"), R"("name": "x\u0007\ny")"}});
    const std::string listed = scanimage(daemon, {"-f", "%d%n%m"}).out;
    CHECK(lines_of(listed) == Words{"wia:" + printable("a\x1B[2Jb"), printable("x\a\ny")});
    CHECK_THAT(listed, !has("\x1B") && !has("\a"));
    CHECK(scanimage(daemon, {"-n", "-d", lines_of(listed).at(0)}).status == 0);
}

}  // namespace wia::test
