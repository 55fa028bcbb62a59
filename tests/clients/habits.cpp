// What people type who know scanimage, or nothing yet.
#include "support.hpp"

namespace wia::test {
namespace {

// In the line, a + stands for a blank within a word.
Finished run_in(const TemporaryFolder& folder, std::string_view line, std::string_view input = {}) {
    Words words{"env", "-C", folder.path(), "wia"};
    for (const std::string& word : split(line, ' ')) std::ranges::replace(words.emplace_back(word), '+', ' ');
    return run(words, input);
}

// Such as "2 of 850x1100x8 at 100".
std::string pages_in(const std::string& file) {
    const std::vector<Image> pages = images_in(file);
    const ImageInfo& last = pages.back().info;
    return cat(pages.size(), " of ", last.width, 'x', last.height, 'x', last.stored_depth, " at ", last.x_dpi,
               last.x_dpi == last.y_dpi ? "" : cat('x', last.y_dpi));
}

}  // namespace

TEST_CASE("The options of scanimage mean the same with both driver models, and need no note") {
    const std::string device = GENERATE("scanner", "legacy", "micro");
    const TemporaryFolder folder;
    for (const auto& [options, pages] :
         {std::pair{"--resolution 100 --mode gray", "1 of 850x1100x8 at 100"},
          {"--resolution=100dpi --mode Lineart --source Flatbed", "1 of 850x1100x1 at 100"},
          {"--resolution 100 --mode color --page-size statement", "1 of 550x850x24 at 100"},
          {"--resolution 100 --mode gray --source Feeder", "3 of 850x1100x8 at 100"},
          {"--resolution 100 --mode gray --source ADF --page-size statement --set Root:pages=2",
           "2 of 550x850x8 at 100"},
          {"--resolution 100 --mode gray --duplex", "6 of 850x1100x8 at 100"},
          {"--resolution 100 --mode gray --source ADF+Duplex", "6 of 850x1100x8 at 100"},
          {"--resolution 100 --set datatype=grey --set xpos=1in --set xextent=127mm --set yextent=2.54cm",
           "1 of 500x100x8 at 100"}}) {
        std::string line = cat("-d ", device, " scan -o all.tif ", options);
        if (const std::size_t root = line.find("Root:"); device == "scanner" && root != std::string::npos)
            line.erase(root, 5);
        INFO(line);
        const Finished finished = run_in(folder, line);
        if (device == "micro" && lowercase(line).find("duplex") != std::string::npos) {
            CHECK(finished.status == 2);
            continue;
        }
        CHECK_THAT(finished.err, is_empty());
        CHECK(pages_in(folder / "all.tif") == pages);
    }
}

TEST_CASE(
    "A new resolution keeps the area even if the driver does not, and a length is converted at the resolution in "
    "force") {
    const TemporaryFolder folder;
    run_in(folder, cat("--driver ", test_driver(Host::linux_host, "broken/broken"),
                       " --data Bug=validate-05 scan --mode gray --resolution 200 -o a.png"));
    CHECK(pages_in(folder / "a.png") == "1 of 1700x2200x8 at 200");
    CHECK(run_in(folder, "shell",
                 "set Flatbed xextent=210mm ypos=1.5IN\nget Flatbed xextent ypos\n"
                 "set Flatbed xextent='2 in' xres=300\nget Flatbed xextent\n"
                 "set Flatbed xextent=215.9mm\nget Flatbed xextent")
              .out == "1240\n225\n600\n2550\n");
}

TEST_CASE("A feeder is scanned until it is empty even if its driver has no job for that") {
    const TemporaryFolder folder;
    const std::string scan = cat("--driver ", test_driver(Host::linux_host, "broken/broken"),
                                 " --data Bug=two-pages-at-most scan --source feeder --resolution 75 -o all.tif");
    for (const auto& [more, pages] : {std::pair{" --data Sheets=5", 5U},
                                      {" --data Sheets=4", 4U},
                                      {" --data Sheets=3 --duplex", 6U},
                                      {" --set pages=1", 1U}}) {
        CHECK(run_in(folder, scan + more).status == 0);
        CHECK(images_in(folder / "all.tif").size() == pages);
    }
    CHECK(run_in(folder, scan + " --data Sheets=0").status == 1);
}

TEST_CASE("A scan whose result will surprise says so, and one that will not is quiet") {
    const TemporaryFolder folder;
    for (const auto& [line, note, pages] :
         {std::tuple{"scan Feeder", "still has paper; --source feeder or --set pages=0", "1 of 1275x1650x24 at 150"},
          {"-d legacy scan --set Root:document_handling_select=feeder", "--set Root:pages=0",
           "1 of 1275x1650x24 at 150"},
          {"scan Feeder --data Sheets=1", "", "1 of 1275x1650x24 at 150"},
          {"scan Feeder --set pages=1", "", "1 of 1275x1650x24 at 150"},
          {"scan --set xres=300", "xres is 300 but yres is 150", "1 of 2550x1650x24 at 300x150"},
          {"-d legacy scan --set yres=100", "--resolution sets both", "1 of 1275x1100x24 at 150x100"},
          {"scan --set xres=200 --set yres=100", "", "1 of 1700x1100x24 at 200x100"},
          {"scan --set Feeder:page_size=a4", "does nothing for this scan, which is from Flatbed",
           "1 of 1275x1650x24 at 150"},
          {"scan --set Flatbed:xextent=10 --set Root:Simulate=Sheets=1", "", "1 of 10x1650x24 at 150"},
          {"-d legacy scan --set Root:pages=3", "the flatbed is selected", "1 of 1275x1650x24 at 150"},
          {"scan --page-size a4", "so the page is 210 by 279 mm", "1 of 1240x1650x24 at 150"},
          {"scan --resolution 110", "the nearest, 100; it offers 75, 100", "1 of 850x1100x24 at 100"}}) {
        INFO(line);
        const Finished finished = run_in(folder, cat(line, " -o all.tif"));
        CHECK(finished.status == 0);
        CHECK(finished.out == "all.tif\n");
        CHECK(lines_of(finished.err).size() == (*note ? 1 : 0));
        CHECK_THAT(finished.err, has(note));
        CHECK(pages_in(folder / "all.tif") == pages);
    }
    CHECK_THAT(run_in(folder, "scan --resolution 75 --set xres=100 a.png").err, has("stretched"));
    CHECK_THAT(run_in(folder, "-d legacy shell", "scan --source feeder a.tif\nscan --source flatbed a.png").err,
               is_empty());
    CHECK_THAT(run_wia({"set", "Flatbed", "xres=300"}).err, has("ended with the command"));
    CHECK_THAT(run_wia({"shell"}, "set Flatbed xres=300").err, is_empty());
}

TEST_CASE("A file's name needs no -o, and a bare scan replaces nothing") {
    const TemporaryFolder folder;
    folder.write("scan.png", "precious");
    CHECK(run_in(folder, "scan").out == "scan-2.png\n");
    CHECK(run_in(folder, "scan --source feeder --resolution 75").out == "scan-3.png\nscan-4.png\nscan-5.png\n");
    CHECK(read_file(folder / "scan.png") == "precious");
    CHECK(run_in(folder, "scan page.png").out == "page.png\n");
    CHECK(run_in(folder, "scan Flatbed other.png").out == "other.png\n");
    for (const char* name : {"page.png", "other.png"})
        CHECK((read_file(folder / name) == read_file(folder / "scan-2.png")));
}

TEST_CASE("A check without a driver says that it was of the sample, and check DRIVER checks the driver") {
    const TemporaryFolder folder;
    create_directory(folder.path() / "build");
    const std::filesystem::path built = sample(Host::linux_host, "minimal");
    for (const char* name : {"minimal.so", "minimal.inf"})
        copy_file(built.parent_path() / name, folder.path() / "build" / name);
    const Finished bare = run_in(folder, "check --only tree-01");
    CHECK(bare.status == 0);
    CHECK_THAT(lines_of(bare.out).back(), has("PASSED: ") && has("own sample \"scanner\", NOT for a driver of yours"));
    CHECK_THAT(bare.err, has("wia check build/minimal.inf\n"));
    CHECK_THAT(run_in(folder, "tree").err, has("add --driver build/minimal.inf\n"));
    const Daemon samples({{"scanner", sample(Host::linux_host, "scanner")}});
    CHECK_THAT(run(samples.wia({"check", "--only", "tree-01"})).out, has("NOT for a driver of yours"));
    const Finished own = run_in(folder, "check build/minimal.inf --only tree-01");
    CHECK(own.out == run_in(folder, "--driver build/minimal.inf check --only tree-01").out);
    CHECK_THAT(own.out + own.err, has("minimal.so") && has("PASSED: ") && !has("sample"));
}

TEST_CASE("A trace to - prints the calls as they happen, and keeps them out of a scan or JSON") {
    const TemporaryFolder folder;
    CHECK_THAT(
        run_in(folder, "--trace - --set xres=300 get Flatbed xres").out,
        has("\ndrvValidateItemProperties\n  wiasGetItemType(item=0000\\Root\\Flatbed) = S_OK\n") &&
            has("\nend of drvValidateItemProperties(item=0000\\Root\\Flatbed, properties=WIA_IPS_XRES) = S_OK\n") &&
            has("\n    IStiUSD::LockDevice() = S_OK\n") && has("\n300\n"));
    const Finished piped = run_in(folder, "-d minimal --trace - scan -o -");
    CHECK((piped.out == run_in(folder, "-d minimal scan -o -").out));
    CHECK((piped.out == run_in(folder, "-d minimal --trace - shell", "scan -o -").out));
    CHECK_THAT(run_in(folder, "-d minimal --trace - scan -o /dev/stdout").err, has("drvAcquireItemData"));
    CHECK_THAT(piped.err, has("drvAcquireItemData"));
    CHECK(run_in(folder, "--trace - --json tree").out == run_in(folder, "--json tree").out);
    CHECK_THAT(join(folder.names(), ", "), is_empty());
    const Program hanging({"wia", "--driver", test_driver(Host::linux_host, "unruly"), "--clsid", guid_text(GUID{1}),
                           "--timeout", "0", "--data", "Arm=block@band", "--trace", "-", "scan", "-o",
                           folder / "page.png"});
    hanging.await_out("\ndrvAcquireItemData\n  ");
}

TEST_CASE("A slip gets a suggestion unless that is far-fetched, and a refusal names property and value") {
    const TemporaryFolder folder;
    const std::string broken =
        cat("--driver ", test_driver(Host::linux_host, "broken/broken"), " --data Bug=validate-02 ");
    for (const auto& [line, said] : std::vector<std::pair<std::string, std::string>>{
             {"sacn", "did you mean scan?"},
             {"properties", "did you mean props?"},
             {"help chek", "did you mean check?"},
             {"frobnicate", "\"frobnicate\"; the commands are"},
             {"cat", "\"cat\"; the commands are"},
             {"scan --resoluton 300", "did you mean --resolution?"},
             {"scan --res=300", "did you mean --resolution?"},
             {"scan --banana", "\"--banana\"; see wia --help"},
             {"tree --duplex", "an option of scan"},
             {"get Flatbed brigthness", "did you mean brightness?"},
             {"get Flatbed banana", "on this item; it has"},
             {"check --only banana", "\"banana\"; `wia rules`"},
             {broken + "set Flatbed contrast=-5", "cannot set WIA_IPS_CONTRAST=-5: drvValidateItemProperties failed"},
             {"set Flatbed item_size=3", "cannot set WIA_IPA_ITEM_SIZE=3: "},
             {"scan --set xextent=40cm", "cannot set WIA_IPS_XEXTENT=40cm: 2362 is not valid"},
             {"scan --set brightness=3mm", "\"3mm\" is not a value"},
             {"scan --mode sepia", "valid: WIA_DATA_COLOR"},
             {"scan --set page_size=a4", "use wia scan Feeder --set page_size=a4"},
             {"scan --page-size a99", "WIA_PAGE_A4"},
             {"scan --resolution 0", "--resolution takes"},
             {"scan Flatbed --duplex", "needs a feeder"},
             {"-d minimal scan --source feeder", "no feeder source; it has: flatbed"},
             {"-d legacy scan Feeder", "use --source Feeder"},
             {"scan Flatbd", "no item \"Flatbd\""},
             {"scan Flatbed --source feeder", "not both"},
             {"scan a b -o c.png", "usage: wia scan"},
             {"check a.inf --driver b.inf", "takes the place of --driver"}}) {
        INFO(line);
        const Finished finished = run_in(folder, line);
        CHECK(finished.status != 0);
        CHECK_THAT(finished.err, has(said));
    }
    CHECK_THAT(join(folder.names(), ", "), is_empty());
}

TEST_CASE("Each command's help has an example, which works") {
    const TemporaryFolder folder;
    run_in(folder, "-d minimal scan photo.png");
    folder.write("steps.txt", "tree\n");
    const std::string listed(trim(run_wia({}).err));
    for (const std::string& entry : split(listed.substr(listed.rfind(": ") + 1), ',')) {
        const std::string name(trim(entry)), help = run_wia({"help", name}).out;
        INFO(help);
        const std::size_t at = help.find("Example: wia " + name);
        REQUIRE(at != std::string::npos);
        const std::string line = help.substr(at + 9, help.find('\n', at) - at - 9);
        const Finished finished = run({"env", "-C", folder.path(), "sh", "-c", line});
        // Those with a driver of the user's get as far as looking for it or for the application.
        if (has("acme.inf").match(line))
            CHECK_THAT(finished.err, has("No such file"));
        else
            CHECK(cat(finished.status, finished.status == 0 ? "" : finished.err) == "0");
    }
}

}  // namespace wia::test
