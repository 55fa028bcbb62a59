// wia run and the application's processes.
#include <deque>
#include <fstream>

#include "applications.hpp"
#include "text_forms.hpp"

namespace wia::test {
namespace {

// Those whose command line has the word, other than wia.
std::vector<pid_t> applications_with(const std::string& word) {
    std::vector<pid_t> found;
    for (const auto& entry : std::filesystem::directory_iterator("/proc")) {
        const auto process = parse_integer(entry.path().filename().native());
        std::ifstream file(entry.path() / "cmdline");
        const std::string line(std::istreambuf_iterator<char>(process ? file.rdbuf() : nullptr), {});
        if (line.find(word) != std::string::npos && !line.starts_with("wia") &&
            line.find("wia-run") == std::string::npos)
            found.push_back(static_cast<pid_t>(*process));
    }
    return found;
}

}  // namespace

TEST_CASE("the arguments, the output and the exit status of wia run are the application's") {
    const Finished finished =
        run_wia({"run", application(2), "say", "--help", "say", "a \"b\" \\ é", "say", "-d", "exit", "42"});
    CHECK(finished.out == "--help\na \"b\" \\ é\n-d\n");
    CHECK(finished.status == 42);
}

TEST_CASE("wia run says what a file is if it is no 64-bit program") {
    const TemporaryFolder folder;
    const std::string narrow = folder.write(
        "narrow.exe",
        replaced(read_file(application(1)), std::string("PE\0\0\x64\x86", 6), std::string("PE\0\0\x4C\x01", 6)));
    for (const auto& [file, reason] : {std::pair{narrow, "32-bit x86"},
                                       {sample(Host::wine, "scanner"), "is a DLL"},
                                       {folder.write("text.exe", "MZ"), "not a Windows program"},
                                       {folder / "absent.exe", "No such file"}}) {
        const Finished finished = run_wia({"run", file});
        CHECK(finished.status == 2);
        CHECK_THAT(finished.err, has(reason));
    }
}

TEST_CASE("an application that crashes or is killed, or whose wia is, leaves no process or connection") {
    const Daemon daemon({{"scanner", sample(Host::linux_host, "scanner")}});
    const Desk desk;
    const std::string mark = desk.folder.path().filename();
    for (const std::string ending : {"crash", "application", "wia"}) {
        INFO(ending);
        Program program(desk.command({"--socket", daemon.socket()}, 2,
                                     cat("say ", mark, " child say+", mark, "+hang open source flatbed during page ",
                                         ending == "crash" ? "crash" : "hang")));
        if (ending != "crash")
            REQUIRE(eventually([&] { return std::ranges::count(lines_of(program.out()), "hanging") == 2; }));
        if (ending == "wia") program.signal(SIGKILL);
        if (ending == "application") kill(applications_with(mark + std::string("\0child", 6)).at(0), SIGKILL);
        const Finished finished = program.wait();
        CHECK((ending == "crash" ? finished.status != 0 : finished.status == 128 + SIGKILL));
        if (ending == "crash") CHECK_THAT(finished.err, has("the application crashed with EXCEPTION_ACCESS_VIOLATION"));
        CHECK(eventually([&] { return applications_with(mark).empty() && daemon.status().connections == 0; }));
        CHECK(scan_all(daemon.connect().open().item("Flatbed")).files.size() == 1);
    }
}

TEST_CASE("a driver that crashes gives the application an error, and the rules that a driver breaks are mentioned") {
    const Desk desk;
    const auto with_bug = [&](const char* bug) {
        return desk.run({"--driver", test_driver(Host::linux_host, "broken/broken"), "--data", cat("Bug=", bug)}, 2,
                        "open source flatbed scan page");
    };
    const Finished crashed = with_bug("crash-in-every-scan");
    CHECK_THAT(crashed.out, has("8021000E"));
    CHECK_THAT(crashed.err, has("drvAcquireItemData"));
    const Finished faulty = with_bug("transfer-05");
    CHECK(faulty.status == 0);
    CHECK_THAT(faulty.err, has("breaks rule transfer-05"));
}

TEST_CASE("runs in parallel each have their own daemon and device") {
    const Desk desk;
    std::deque<Program> programs;
    for (int sheets = 1; sheets <= 4; ++sheets)
        programs.emplace_back(desk.command({"-d", sheets % 2 ? "scanner" : "usb", "--data", cat("Sheets=", sheets)}, 2,
                                           cat("open source feeder set @pages 0 scan run", sheets, '-')));
    for (int sheets = 1; sheets <= 4; ++sheets) {
        CHECK(programs[sheets - 1].wait().status == 0);
        CHECK(std::ssize(desk.pages(cat("run", sheets, '-'))) == sheets);
    }
}

TEST_CASE("a run ends although Wine's desktop, which outlasts it, was started from within it") {
    REQUIRE(run_wia({"run", application(2)}).status == 0);
    const std::string shell = cat(std::getenv("XDG_CACHE_HOME"), "/wiad/wine/drive_c/windows/system32/cmd.exe");
    Program program({"wia", "run", shell, "/c", "start", R"(C:\windows\system32\explorer.exe)"});
    CHECK(eventually([&] { return !is_running(program.pid()); }));
}

TEST_CASE("without a display a message box gets its default answer, and is declined when it keeps coming") {
    const Finished finished = Desk().run({}, 2, "box box box");
    CHECK(finished.out == cat(4, '\n', 4, '\n', 2, '\n'));
    CHECK_THAT(finished.err, has(R"("Scan: Clear the jam" gets Retry)"));
}

}  // namespace wia::test
