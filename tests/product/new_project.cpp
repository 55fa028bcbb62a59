#include "installed_tree.hpp"

namespace wia::test {

TEST_CASE("each new project has its own name and class id throughout") {
    const TemporaryFolder folder;
    Words ids;
    for (const std::string name : {"first", "Second-2"}) {
        REQUIRE(run_wia({"new", folder / ("drivers/" + name + "/")}).status == 0);
        const std::string inf = read_file(folder / cat("drivers/", name, '/', name, ".inf"));
        CHECK_THAT(inf, has(name + ".dll"));
        const std::string id = ids.emplace_back(inf.substr(inf.find("CLSID\\{") + 7, 36));
        CHECK_THAT(read_file(folder / cat("drivers/", name, "/src/server.cpp")),
                   has(cat("{0x", id.substr(0, 8), ", 0x", id.substr(9, 4))) && has(cat("0x", id.substr(34), "}}")));
    }
    CHECK(ids[0] != ids[1]);
    CHECK(run({"grep", "-rlE", "acme|11111111", folder.path()}).out.empty());
    CHECK(exists(folder.path() / "drivers/first/.github/workflows/conformance.yml"));
}

TEST_CASE("wia new writes nothing if a file is in its way or the name will not do") {
    const TemporaryFolder folder;
    create_directory(folder.path() / "mine");
    const std::string obstacle = GENERATE("mine/README.md", "mine/src");
    folder.write(obstacle, "precious");
    const Finished refused = run_wia({"new", folder / "mine"});
    CHECK(refused.status == 2);
    CHECK_THAT(refused.err, has(obstacle));
    CHECK(read_file(folder / obstacle) == "precious");

    for (const char* name : {"two words", "3d", "a;b", "test", ".."}) {
        const Finished bad_name = run_wia({"new", folder / name});
        CHECK(bad_name.status == 2);
        CHECK_THAT(bad_name.err, has("cannot name a driver"));
    }
    CHECK(lines_of(run({"find", folder.path(), "-mindepth", "1"}).out) == Words{folder / "mine", folder / obstacle});
}

}  // namespace wia::test
