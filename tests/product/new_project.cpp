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

TEST_CASE("a new project's workflow pins the address and commit of this wiad, and needs no variable or secret") {
    const InstalledTree tree;
    tree.shell(
        "git init -q clone; git -C clone -c user.name=t -c user.email=t@example.org commit -q --allow-empty -m t");
    const std::string commit(trim(tree.shell("git -C clone rev-parse HEAD")));
    const std::string make_project = R"(
        cmake -Dsource=clone -Dfile="$PREFIX/share/wiad/origin" -P "$SOURCE/cmake/origin.cmake"
        rm -rf mine; wia new mine 2>&1; cat mine/.github/workflows/conformance.yml)";
    CHECK_THAT(tree.shell("git -C clone remote add origin https://example.org/acme/wiad.git" + make_project),
               has("fill in WIAD_URL"));
    tree.shell("git -C clone update-ref refs/remotes/origin/main HEAD");
    for (const char* remote : {"https://user:secret@example.org/acme/wiad.git", "git@example.org:acme/wiad.git",
                               "ssh://git@example.org:22/acme/wiad.git", "/a/folder"}) {
        const std::string printed = tree.shell(cat("git -C clone config remote.origin.url ", remote, make_project));
        CHECK_THAT(printed, has(cat("WIAD_COMMIT: '", commit, "'\n")) && !has("vars.") && !has("secret"));
        CHECK(has("WIAD_URL: 'https://example.org/acme/wiad.git'\n").match(printed) == (*remote != '/'));
        CHECK(has("fill in WIAD_URL").match(printed) == (*remote == '/'));
    }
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
