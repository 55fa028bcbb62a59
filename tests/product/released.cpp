// What users wrote against a release must go on working. The archive is that release's clients/examples and
// clients/cli/new-template, from `git archive`, and never changes.
#include "installed_tree.hpp"

namespace wia::test {

TEST_CASE("the examples and the driver template of release 0.1.0 build unchanged against the install, and work") {
    const InstalledTree tree;
    tree.work.write("CMakeLists.txt", R"(
        cmake_minimum_required(VERSION 3.22)
        project(released CXX)
        find_package(wiad 0.1 REQUIRED COMPONENTS client)
        add_subdirectory(clients/examples))");
    tree.shell(R"(tar -xf "$SOURCE/tests/product/release-0.1.0.tar.gz"
                  cmake -B build && cmake --build build
                  cmake -S clients/cli/new-template -B driver && cmake --build driver
                  wia --driver driver/acme.inf scan -o page.png
                  wia --driver driver/acme.inf check --quick >check.txt)");
    // Later rules bring it warnings, and no failure.
    CHECK_THAT(read_file(tree.work / "check.txt"), has("WARN prop-required-14") && has("PASSED: 3 warnings, "));
    CHECK_THAT(tree.shell("build/clients/examples/walk_trees"), has("Flatbed") && has("Feeder"));
    CHECK(images_in(tree.work / "page.png").at(0).info.width == 850);
}

}  // namespace wia::test
