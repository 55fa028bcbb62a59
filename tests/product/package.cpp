#include "support.hpp"

namespace wia::test {

TEST_CASE(
    "the Debian package depends on its libraries, only recommends Wine, and scans and runs an application when "
    "unpacked") {
    const TemporaryFolder folder;
    const Finished packed = run({"cpack", "--config", build_folder() / "CPackConfig.cmake", "-B", folder.path(), "-D",
                                 "CPACK_DEBIAN_FILE_NAME=wiad.deb"});
    INFO(packed.out << packed.err);
    REQUIRE(packed.status == 0);
    const std::string package = folder / "wiad.deb";
    const std::string depends = run({"dpkg-deb", "--field", package, "Depends"}).out;
    for (const char* library : {"libc6", "libstdc++6", "libpng", "libjpeg", "libtiff", "libedit", "libspdlog"})
        CHECK_THAT(depends, has(library));
    CHECK_THAT(depends, !has("wine") && !has("-dev"));
    CHECK_THAT(run({"dpkg-deb", "--field", package, "Recommends"}).out, has("wine64"));
    CHECK(run({"dpkg-deb", "--info", package, "conffiles"}).out == "/etc/sane.d/dll.d/wia\n");

    const std::filesystem::path root = folder / "root";
    REQUIRE(run({"dpkg-deb", "--extract", package, root}).status == 0);
    CHECK(read_file(root / "etc/sane.d/dll.d/wia") == "wia\n");
    for (const char* file :
         {"lib/sane/libsane-wia.so.1", "lib/cmake/wiad/wiad-config.cmake", "lib/pkgconfig/wiad-abi.pc",
          "share/man/man1/wia.1.gz", "share/bash-completion/completions/wia", "share/systemd/user/wiad.service",
          "share/doc/wiad/docs/install.md"}) {
        INFO(file);
        CHECK(is_regular_file(root / "usr" / file));
    }
    CHECK(exists(root / "usr/lib/wiad/windows/wia-host.exe") == (hosts().back() == Host::wine));
    REQUIRE(
        run({root / "usr/bin/wia", "-d", "minimal", "scan", "-o", folder / "page.bmp"}, {}, {{"PATH", "/nonexistent"}})
            .status == 0);
    CHECK(images_in(folder / "page.bmp").at(0).info.width == 400);
    const Program inspector({root / "usr/bin/wia", "inspect"});
    inspector.await_out("http://127.0.0.1:");
    if (hosts().back() != Host::wine) return;
    const Finished application =
        run({"env", "-C", folder.path(), root / "usr/bin/wia", "-d", "minimal", "run",
             build_folder() / "tests/drivers-windows/wia2_application.exe", "open", "source", "flatbed", "scan", "app"},
            {}, {{"PATH", "/usr/bin:/bin"}});
    INFO(application.err);
    CHECK((images_in(folder / "app1.bmp").at(0).rows == images_in(folder / "page.bmp").at(0).rows));
}

}  // namespace wia::test
