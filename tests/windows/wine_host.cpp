// What only the Windows host has to do. The plain driver has none of wiad's headers in it.
#include <cstring>

#include <wia/locations.hpp>

#include "support.hpp"
#include "text_forms.hpp"

namespace wia::test {
namespace {

std::string plain_dll() { return test_driver(Host::wine, "plain"); }

// The plain driver with its INF, in a folder whose name needs more than ASCII.
struct PlainPackage {
    explicit PlainPackage(const std::string& dll = read_file(plain_dll()))
        : inf(folder.write("für 页/Plain.inf",
                           read_file(std::filesystem::path(plain_dll()).replace_extension("inf")))) {
        folder.write("für 页/plain.dll", dll);
    }

    Finished scan(const Words& options = {}) const {
        return run_wia(Words{"--driver", inf, "scan", "Flatbed", "-o", folder / "page.png"} + options);
    }

    TemporaryFolder folder;
    std::string inf;
};

std::string with_header_field(std::size_t offset, std::uint16_t value) {
    std::string dll = read_file(plain_dll());
    std::memcpy(&dll.at(dll.find(std::string_view("PE\0\0", 4)) + offset), &value, sizeof value);
    return dll;
}

// Stands before the real Wine on PATH. It notes each start of a host, and lets the first ones fail.
struct UnreliableWine {
    explicit UnreliableWine(int failures) {
        const std::string script = folder.write("wine", R"sh(#!/bin/sh
if [ $# = 1 ]; then
    echo start >>"$0.starts"
    if [ "$(wc -l <"$0.starts")" -le "$FAILURES" ]; then exit 1; fi
fi
exec "$REAL_WINE" "$@"
)sh");
        permissions(script, std::filesystem::perms::owner_all);
        environment = {{"PATH", cat(folder.path().native(), ':', std::getenv("PATH"))},
                       {"REAL_WINE", find_on_path("wine").value_or("wine64")},
                       {"FAILURES", cat(failures)}};
    }

    Finished tree() const { return run({"wia", "--driver", plain_dll(), "tree"}, {}, environment); }
    std::size_t starts() const { return lines_of(read_file(folder / "wine.starts")).size(); }

    TemporaryFolder folder;
    std::map<std::string, std::string> environment;
};

bool some_process_has(const std::string& variable) {
    for (const auto& entry : std::filesystem::directory_iterator("/proc")) {
        try {
            if (read_file(entry.path() / "environ").find(variable) != std::string::npos) return true;
        } catch (const Error&) {
            // It is not a process, not ours, or gone.
        }
    }
    return false;
}

}  // namespace

TEST_CASE("A DLL made with MinGW's own headers and import library scans, with the values of its INF") {
    const PlainPackage package;
    package.folder.write("für 页/data/note.txt", "a note beside the driver");
    const Finished scan = package.scan({"--data", "Do=file"});
    REQUIRE(scan.status == 0);
    CHECK(images_in(package.folder / "page.png").at(0).rgb(0, 0) == 0x4D4D4D);
    CHECK_THAT(scan.err, has("a note beside the driver"));

    const Finished values = run_wia({"--driver", package.inf, "get", "Root", "WIA_DIP_DEV_NAME", "WIA_DIP_VEND_DESC",
                                     "WIA_DIP_DRIVER_VERSION", "WIA_DIP_PNP_ID"});
    CHECK(lines_of(values.out) == Words{"Plain scanner", "wiad", "2.7.1.8", "WIAD\\PLAIN"});
    CHECK(start_driver(package.inf).open().root().get(WIA_DIP_DEV_TYPE).integer() == 0x10005);
}

TEST_CASE("A DLL can create COM objects during a transfer") {
    CHECK_THAT(PlainPackage().scan({"--data", "Do=com"}).err, has("created a COM object"));
}

TEST_CASE("A DLL's registry key starts clean, also after a crash") {
    const PlainPackage package;
    for (const char* action : {"Do=count", "Do=write", "Do=count"})
        CHECK_THAT(package.scan({"--data", action}).err, has("scan number 1\n"));
}

TEST_CASE("A crash in a DLL is reported with the call, the exception and the driver's function") {
    const char* cases[][3] = {
        {"Do=write", "EXCEPTION_ACCESS_VIOLATION", "write_to_nowhere()"},
        {"Do=recurse", "EXCEPTION_STACK_OVERFLOW", "recurse(int)"},
        {"Do=divide", "EXCEPTION_INT_DIVIDE_BY_ZERO", "scan_picture("},
        {"Do=abort", "a call to abort", "scan_picture("},
        {"Do=throw", "a call to abort", "scan_picture("},
        {"Do=raise", "an unhandled exception", "0xE0001234"},
    };
    const PlainPackage package;
    for (const auto& crash : cases) {
        const Finished scan = package.scan({"--data", crash[0]});
        CHECK(scan.status == 1);
        CHECK_THAT(scan.err,
                   has(cat("the driver crashed in drvAcquireItemData: it was ended by ", crash[1])) && has(crash[2]));
    }
}

TEST_CASE("A DLL that hangs is ended by the watchdog, or with the daemon") {
    const PlainPackage package;
    CHECK_THAT(package.scan({"--data", "Do=hang", "--timeout", "2"}).err, has("the driver hung in drvAcquireItemData"));

    Daemon daemon({{"plain", package.inf, R"("data": {"Do": "hang"})"}});
    const Program scan(daemon.wia({"scan", "-o", package.folder / "page.png"}));
    daemon.program().await_err("hanging");
    const pid_t host = daemon.status().pid;
    REQUIRE(is_running(host));
    daemon.program().signal(SIGKILL);
    CHECK(eventually([&] { return !is_running(host); }));
}

TEST_CASE("A DLL that cannot be loaded gets a message that names the cause") {
    const std::string dll = read_file(plain_dll());
    const std::pair<std::string, const char*> cases[] = {
        {with_header_field(4, 0x014C), "is built for 32-bit x86"},
        {with_header_field(4, 0xAA64), "is built for 64-bit ARM"},
        {with_header_field(22, 0x0022), "is a Windows program, not a DLL"},
        {dll.substr(0, 5000), "damaged or cut short"},
        {replaced(dll, "wiasCreateDrvItem", "wiasCreateNothing"), "wiasCreateNothing from wiaservc.dll"},
        {replaced(dll, "RaiseException", "RaiseTheAlarms"), "RaiseTheAlarms from KERNEL32.dll"},
        {replaced(dll, "wiaservc.dll", "vendor64.dll"),
         "it imports vendor64.dll, which is neither beside it nor part of Wine"},
        {replaced(dll, "DllGetClassObject", "DllGetClassObjecx"), "does not export DllGetClassObject"},
    };
    for (const auto& fault : cases) {
        const Finished scan = PlainPackage(fault.first).scan();
        CHECK(scan.status != 0);
        CHECK_THAT(scan.err, has("plain.dll") && has(fault.second));
    }
}

TEST_CASE("A DllMain that refuses, crashes or hangs is told apart") {
    const char* cases[][2] = {
        {"refuse", "its DllMain refused"}, {"write", "write_to_nowhere()"}, {"hang", "the driver hung in LoadLibrary"}};
    for (const auto& fault : cases)
        CHECK_THAT(
            run({"wia", "--driver", plain_dll(), "--timeout", "3", "tree"}, {}, {{"PLAIN_DLLMAIN", fault[0]}}).err,
            has(fault[1]));
}

TEST_CASE("A DLL that comes with the driver is found beside it and checked too") {
    const PlainPackage package(replaced(read_file(plain_dll()), "wiaservc.dll", "vendor64.dll"));
    package.folder.write("für 页/Vendor64.dll", replaced(read_file(plain_dll()), "wiaservc.dll", "further1.dll"));
    CHECK_THAT(package.scan().err, has("vendor64.dll: it imports further1.dll"));
}

TEST_CASE("Without Wine, a DLL gets a message that says what to install") {
    const Finished tree =
        run({build_folder() / "bin/wia", "--driver", plain_dll(), "tree"}, {}, {{"PATH", "/nonexistent"}});
    CHECK(tree.status == 2);
    CHECK_THAT(tree.err, has("needs Wine") && has("apt install wine wine64"));
}

TEST_CASE("A Wine that exits before it reaches the driver is started again, twice at most") {
    const Finished tree = UnreliableWine(1).tree();
    CHECK(tree.status == 0);
    CHECK_THAT(tree.out, has("Flatbed"));
    CHECK_THAT(tree.err, !has("stopped"));

    const UnreliableWine failing(100);
    const Finished failure = failing.tree();
    CHECK(failure.status == 1);
    CHECK_THAT(failure.err,
               has("the driver's host stopped outside any call from the service: it exited with status 1"));
    CHECK(failing.starts() == 3);
}

TEST_CASE("A DLL that exits as it loads is not loaded again") {
    UnreliableWine wine(0);
    wine.environment["PLAIN_DLLMAIN"] = "exit";
    CHECK_THAT(wine.tree().err, has("the driver's host stopped in LoadLibrary"));
    // The real Wine may add a false start of its own.
    CHECK(wine.starts() < 3);
}

TEST_CASE("Two first runs make one prefix over a broken one, leave the user's alone, and leave no process") {
    const TemporaryFolder cache;
    const TemporaryFolder home;
    cache.write("wiad/wine/system.reg", "left by an interrupted run");
    const std::map<std::string, std::string> environment{
        {"XDG_CACHE_HOME", cache.path()}, {"HOME", home.path()}, {"WINEPREFIX", home / "own"}};
    Program first({"wia", "--driver", plain_dll(), "tree"}, {}, environment);
    Program second({"wia", "--driver", plain_dll(), "tree"}, {}, environment);
    for (const Finished& tree : {first.wait(), second.wait()}) {
        CHECK(tree.status == 0);
        CHECK_THAT(tree.out, has("Flatbed"));
    }
    CHECK_THAT(first.err() + second.err(), has("setting up Wine in " + cache / "wiad/wine"));
    CHECK_THAT(run({"wia", "--driver", plain_dll(), "tree"}, {}, environment).err, !has("setting up Wine"));
    CHECK(home.names().empty());
    CHECK(eventually([&] { return !some_process_has("WINEPREFIX=" + cache / "wiad/wine"); }));
}

}  // namespace wia::test
