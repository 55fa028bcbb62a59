// Runs the commands that the README and the manual show.
#include "installed_tree.hpp"

namespace wia::test {
namespace {

// The fenced blocks of one language, in the page's order.
Words blocks_in(const std::string& page, std::string_view language) {
    Words blocks;
    std::optional<std::string> open;
    for (const std::string& line : lines_of(read_file(source_folder() / page))) {
        if (!open && line == cat("```", language))
            open.emplace();
        else if (open && line == "```")
            blocks.push_back(*std::exchange(open, std::nullopt));
        else if (open)
            *open += line + '\n';
    }
    REQUIRE(!blocks.empty());
    return blocks;
}

// Tests do not install anything, so "sudo apt install" stands for a check that the packages are those in use here.
constexpr const char* sudo_stand_in = "sudo() { [[ \"$1 $2\" == 'apt install' ]] && dpkg -s \"${@:3}\" >/dev/null; }\n";

}  // namespace

TEST_CASE("the README's first commands are those that CI runs, and the others print what it shows") {
    const Words scripts = blocks_in("README.md", "sh");
    for (const std::string& line : lines_of(scripts[0]))
        CHECK_THAT(read_file(source_folder() / ".ci/run"), has(cat('\n', trim(line.substr(0, line.find('#'))), '\n')));

    std::string script = join(Words(scripts.begin() + 1, scripts.end()), "");
    Words shown;
    for (const std::string& line : lines_of(join(blocks_in("README.md", "console"), ""))) {
        if (line.starts_with("$ "))
            script += line.substr(2) + " || echo \"exit status $?\"\n";
        else if (trim(line) != "...")
            shown.push_back(line);
    }
    const InstalledTree tree;
    const std::string printed = tree.shell(script);
    for (const std::string& line : shown) CHECK_THAT(printed, has(line + '\n'));
    CHECK_THAT(printed, has("exit status 1\n"));
    CHECK_THAT(tree.shell("pdfinfo sheets.pdf"), has("Pages:           6\n"));
}

TEST_CASE("the driver pages' commands make a driver that scans and passes its check on each host") {
    const bool windows = hosts().back() == Host::wine;
    const InstalledTree tree;
    Words scripts = blocks_in("docs/writing-a-driver.md", "sh");
    if (!windows) std::erase_if(scripts, [](const std::string& one) { return has("build-windows").match(one); });
    CHECK_THAT(tree.shell(join(scripts, "")), has("100% tests passed"));
    CHECK(images_in(tree.work / "acme/page.png").size() == 1);
    CHECK_THAT(read_file(tree.work / "acme/build/acme-conformance.xml"),
               has("lifecycle-01") && !has("<failure") && !has("<system-out"));
    if (!windows) return;
    CHECK_THAT(read_file(tree.work / "acme/build-windows/acme-conformance.xml"),
               has("lifecycle-01") && !has("<failure"));

    // The second page is about a driver that exists, for which that one stands.
    tree.shell(R"(mkdir mine; cd mine
                  printf '#include "%s"\n' ../acme/src/*.cpp >MyDriver.cpp
                  printf 'STRINGTABLE { 1 "My driver" }\n' >MyDriver.rc
                  sed s/acme/MyDriver/ ../acme/src/exports.def >MyDriver.def
                  sed s/acme/MyDriver/ ../acme/acme.inf >MyDriver.inf)");
    tree.work.write("mine/CMakeLists.txt", blocks_in("docs/windows-drivers.md", "cmake")[0] +
                                               "target_compile_options(MyDriver PRIVATE -std=c++17 -DNOMINMAX)");
    const Words steps = blocks_in("docs/windows-drivers.md", "sh");
    REQUIRE(steps.size() == 2);
    tree.shell(cat(sudo_stand_in, "cd mine\n", steps[1], "cd build-windows\n", steps[0]));
    CHECK((read_file(tree.work / "mine/build-windows/page.png") == read_file(tree.work / "acme/page.png")));
}

TEST_CASE("the page on applications builds one, which scans as its commands say") {
    if (hosts().back() != Host::wine) return;
    const InstalledTree tree;
    tree.work.write("scan.cpp", blocks_in("docs/applications.md", "cpp")[0]);
    tree.work.write("CMakeLists.txt", blocks_in("docs/applications.md", "cmake")[0]);
    CHECK_THAT(tree.shell(blocks_in("docs/applications.md", "sh")[0] + "wia -d legacy scan --mode gray same.bmp"),
               has("Page 3.bmp") && !has("Page 4.bmp"));
    CHECK((images_in(tree.work / "Page.bmp").at(0).rows == images_in(tree.work / "same.bmp").at(0).rows));
    CHECK_THAT(read_file(tree.work / "calls.json"), has("drvAcquireItemData"));
}

TEST_CASE("the USB page's commands make a driver that scans from its simulator and its recording, and passes") {
    const InstalledTree tree;
    const std::string printed = tree.shell(join(blocks_in("docs/usb.md", "sh"), ""));
    CHECK_THAT(printed, has("100% tests passed"));
    CHECK((read_file(tree.work / "acme/page.png") == read_file(tree.work / "acme/again.png")));
    CHECK(images_in(tree.work / "sheets.tif").size() == 4);
    const std::string report = read_file(tree.work / "acme/build/acme-conformance.xml");
    CHECK_THAT(report, has("usb-03") && !has("<failure") && !has("<system-out") && !has("a USB link"));

    const Words shown = lines_of(blocks_in("docs/usb.md", "console")[0]);
    CHECK(tree.shell(cat("cd acme; ! ", shown[0].substr(2), " 2>&1")) == cat(shown[1], '\n', shown[2], '\n'));
    tree.work.write("device.py", blocks_in("docs/usb.md", "python")[0]);
    CHECK_THAT(tree.shell("wia --driver acme/build/acme.inf --usb 'exec:python3 device.py' sti status"),
               has("OPERATIONAL"));
}

}  // namespace wia::test
