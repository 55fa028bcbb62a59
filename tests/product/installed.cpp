#include "installed_tree.hpp"

namespace wia::test {

TEST_CASE("an installed tree that has been moved scans on each host, and refers to no other tree") {
    const InstalledTree tree;
    tree.shell(R"(wia --set xres=75 --set yres=75 scan Flatbed -o page.png
                  wia -d micro scan -o micro.png
                  LD_LIBRARY_PATH=$PREFIX/lib/sane SANE_CONFIG_DIR=$PREFIX/share/wiad/sane scanimage -d wia:minimal >page.pnm)");
    CHECK(images_in(tree.work / "page.png").at(0).info.height == 11 * 75);
    CHECK_THAT(read_file(tree.work / "page.pnm").substr(0, 40), has("\n400 600\n"));
    CHECK_THAT(tree.shell("wia list --json"), has("/lib/wiad/samples/scanner.so") && !has(build_folder()));
    if (hosts().back() == Host::wine) {
        tree.shell(
            R"(wia --driver "$PREFIX/lib/wiad/samples-windows/scanner.dll" --set xres=75 --set yres=75 scan Flatbed -o dll.png)");
        CHECK((read_file(tree.work / "dll.png") == read_file(tree.work / "page.png")));
    }
    CHECK(run({"grep", "-rlIF", "-e", source_folder(), "-e", build_folder(), tree.prefix()}).out.empty());
    CHECK(run({"find", tree.prefix(), "-type", "l"}).out.empty());
}

TEST_CASE("programs build against an installed tree with find_package and with pkg-config") {
    const InstalledTree tree;
    tree.work.write("size.cpp", R"(
        #include <cstdio>
        #include <wia/client.hpp>
        #include <wia/image.hpp>
        int main() {
            wia::PageCollector pages([](const wia::Page& page) { std::printf("%u rows\n", wia::read_image(page.file.map().bytes())->info().height); });
            wia::Service::find().open("minimal").first_source().scan(pages);
        })");
    tree.work.write("CMakeLists.txt", R"(
        cmake_minimum_required(VERSION 3.16)
        project(size CXX)
        find_package(wiad 0.1 REQUIRED COMPONENTS client imaging)
        add_executable(size size.cpp)
        target_link_libraries(size PRIVATE wiad::imaging))");
    CHECK(tree.shell("(cmake -B build && cmake --build build) >&2; build/size") == "600 rows\n");
    CHECK(tree.shell(R"sh(export PKG_CONFIG_PATH=$PREFIX/lib/pkgconfig
                          eval "c++ -std=c++20 size.cpp -o size $(pkg-config --cflags --libs wiad-imaging)"; ./size)sh") ==
          "600 rows\n");
}

TEST_CASE("a project that fetches wiad builds a driver that is named like a sample, and checks it with that wia") {
    const TemporaryFolder project;
    project.write("driver.c", "#include <wiamindr.h>\nSTDAPI DllCanUnloadNow(void) { return S_OK; }");
    project.write("CMakeLists.txt", cat(R"(
        cmake_minimum_required(VERSION 3.22)
        project(mine C)
        include(FetchContent)
        FetchContent_Declare(wiad SOURCE_DIR [[)",
                                        source_folder().native(), R"(]])
        FetchContent_MakeAvailable(wiad)
        wia_add_minidriver(scanner SOURCES driver.c)
        enable_testing()
        wia_add_conformance_test(scanner))"));
    const Finished configured = run({"cmake", "-G", "Ninja", "-S", project.path(), "-B", project / "build"});
    INFO(configured.err);
    REQUIRE(configured.status == 0);
    REQUIRE(run({"cmake", "--build", project / "build", "--target", "scanner"}).status == 0);
    CHECK(exists(project.path() / "build/scanner.so"));
    CHECK_THAT(read_file(project / "build/CTestTestfile.cmake"),
               has(cat(R"(_deps/wiad-build/bin/wia" "check" "--driver" ")", project / "build/scanner.so")));

    // This build's wia stands for the one that would take minutes to build there.
    const std::filesystem::path fetched = project / "build/_deps/wiad-build";
    create_directories(fetched / "bin");
    copy_file(build_folder() / "bin/wia", fetched / "bin/wia");
    REQUIRE(run({fetched / "bin/wia", "new", project / "acme"}).status == 0);
    REQUIRE(run({"cmake", "-G", "Ninja", "-S", project / "acme", "-B", project / "acme/build",
                 "-DCMAKE_PREFIX_PATH=" + fetched.native()})
                .status == 0);
    CHECK_THAT(read_file(project / "acme/build/CTestTestfile.cmake"), has(fetched / "bin/wia"));
}

TEST_CASE("wia_add_conformance_test passes its arguments on, and names a driver that it cannot use") {
    const TemporaryFolder project;
    const auto configure = [&](const std::string& call) {
        project.write(
            "CMakeLists.txt",
            "cmake_minimum_required(VERSION 3.22)\nproject(p NONE)\nfind_package(wiad REQUIRED)\nenable_testing()\n" +
                call);
        return run({"cmake", "-G", "Ninja", "-S", project.path(), "-B", project / "build"});
    };
    REQUIRE(configure("wia_add_conformance_test(out/My.inf NAME mine STRICT BASELINE known.json OPTIONS --timeout 5)")
                .status == 0);
    CHECK_THAT(run({"ctest", "--test-dir", project / "build", "-N", "-V"}).out,
               has(cat(R"(/bin/wia "check" "--driver" ")", project / "out/My.inf", R"(" "--junit" ")",
                       project / "build/mine.xml")) &&
                   has(cat(R"("--timeout" "5" "--strict" "--baseline" ")", project / "known.json")));
    CHECK_THAT(configure("wia_add_conformance_test(misspelt)").err, has("misspelt is neither a target"));
}

TEST_CASE("the manual pages have every option and command that --help has") {
    const InstalledTree tree;
    for (const std::string program : {"wia", "wiad"}) {
        const std::string page = tree.shell(
            cat("LC_ALL=C MANWIDTH=200 man --warnings -l \"$PREFIX/share/man/man1/", program, ".1\" 2>warnings"));
        CHECK(read_file(tree.work / "warnings").empty());
        const Words names = lines_of(tree.shell(program + R"( --help | grep -oE -e '--[a-z]+' -e '^  [a-z]+ ')"));
        CHECK(names.size() > 8);
        for (const std::string& name : names) CHECK_THAT(page, has(std::string(trim(name))));
    }
}

TEST_CASE("bash completes commands, and the options of the command that was given") {
    const InstalledTree tree;
    const auto complete = [&](const std::string& words) {
        return tree.shell(cat("source \"$PREFIX/share/bash-completion/completions/wia\"; COMP_WORDS=(wia ", words, R"()
            COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); _wia wia "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"; echo "${COMPREPLY[*]}")"));
    };
    CHECK(complete("sc") == "scan\n");
    CHECK(complete("--dri") == "--driver\n");
    CHECK(complete("-d scan tr") == "tree\n");
    CHECK(complete("--device = scan tr") == "tree\n");
    CHECK(complete("scan --out") == "--output\n");
    CHECK(complete("tree --out") == "\n");
    CHECK(complete("--driver sc") == "\n");
    CHECK(complete("scan sc") == "\n");
}

}  // namespace wia::test
