// The shell, and what else needs a terminal.
#include <fcntl.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <termios.h>

#include "support.hpp"
#include "text_forms.hpp"

namespace wia::test {
namespace {

// A program on a pseudo-terminal.
class Terminal {
public:
    explicit Terminal(Words arguments) : master_(posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC)) {
        REQUIRE(unlockpt(master_.get()) == 0);
        const Descriptor line(open(ptsname(master_.get()), O_RDWR | O_NOCTTY | O_CLOEXEC));
        process_ = start_process({std::move(arguments),
                                  {{"TERM", "xterm"}},
                                  {{0, line.get()}, {1, line.get()}, {2, line.get()}},
                                  true,
                                  true});
    }
    Terminal(const Terminal&) = delete;
    Terminal& operator=(const Terminal&) = delete;
    ~Terminal() {
        kill(process_, SIGKILL);
        waitpid(process_, nullptr, 0);
    }

    void type(std::string_view keys) const { write_all(master_.get(), keys); }

    // As Ctrl-C does, once the program waits for a key.
    void interrupt() const {
        REQUIRE(
            eventually([&] { return read_file(cat("/proc/", process_, "/stat")).find(") S ") != std::string::npos; }));
        kill(process_, SIGINT);
    }

    // Waits for the text, and forgets the screen up to it.
    bool shows(std::string_view text) {
        const bool found = eventually([&] {
            char bytes[4096];
            const ssize_t count = read(master_.get(), bytes, sizeof bytes);
            if (count > 0) screen_.append(bytes, static_cast<std::size_t>(count));
            return screen_.find(text) != std::string::npos;
        });
        if (found) screen_.erase(0, screen_.find(text) + text.size());
        return found;
    }

    // The line editor changes the terminal's mode after it has printed the prompt.
    bool prompts() {
        return shows("scanner> ") && eventually([&] {
                   termios mode{};
                   return tcgetattr(master_.get(), &mode) == 0 && !(mode.c_lflag & ICANON);
               });
    }

private:
    Descriptor master_;
    pid_t process_ = 0;
    std::string screen_;
};

}  // namespace

TEST_CASE("A script keeps one connection's values, and stops at the first line that fails") {
    const Finished finished =
        run_wia({"shell", "--set", "Flatbed:yres=150"},
                "\xEF\xBB\xBF# A comment\r\nset Flatbed xres=300 'Brightness'=5\r\n\r\ntry set Flatbed xres=7\nget "
                "0000\\Root\\Flatbed xres yres brightness  # Three\nget Nothing xres\ntree\n");
    CHECK(finished.status == 2);
    CHECK(lines_of(finished.out) == Words{"300", "150", "5"});
    CHECK_THAT(finished.err, has("line 4: 7 is not valid") && has("line 6: scanner has no item"));
    CHECK(run_wia({"shell"}, "exit\nnonsense\n").status == 0);
}

TEST_CASE("A script means the same however it was saved") {
    // In UTF-16 the first letter of this name has the bytes of CR and LF.
    const std::string clean = "create Album \u0D0A\u00EB\n\nget Nothing xres";
    const std::string crlf = replaced(clean, "\n", "\r\n");
    for (const std::string& script :
         {clean, replaced(clean, " ", "\u00A0"), "\xEF\xBB\xBF" + crlf, replaced(clean, "\n", "\r"),
          "\xFF\xFE" + utf16(crlf), "\xFE\xFF" + utf16(clean, true), utf16(clean), utf16(crlf, true)}) {
        const Finished finished = run_wia({"-d", "camera", "shell"}, script);
        CHECK(finished.out == "0000\\Root\\Album\\\u0D0A\u00EB\n");
        CHECK_THAT(finished.err, has("line 3: camera has no item"));
    }
}

TEST_CASE("A script ends at a line that is not Unicode text, even after try") {
    const auto [script, message] = GENERATE(table<std::string, std::string>({
        {cat("get Flatbed xres\ntry get Flatbed", '\0', " yres\ntree\n"), "line 2: a NUL character"},
        {"get Flatbed xres\r\ntry create Flatbed Caf\xE9\r\ntree\r\n",
         "line 2: this is not valid UTF-8; save the file as UTF-8"},
        {utf16("get Flatbed xres\ntree") + "x", "line 2: this is not valid UTF-16"},
    }));
    const Finished finished = run_wia({"shell"}, script);
    CHECK(finished.status == 2);
    CHECK(finished.out == "150\n");
    CHECK_THAT(finished.err, has(message));
    CHECK_THAT(run_wia({"shell"}, cat('\0', "tree\n")).err, has("line 1: a NUL character"));
}

TEST_CASE("A script from a pipe runs each line before the next has come") {
    const bool wide = GENERATE(false, true);
    const TemporaryFolder folder;
    REQUIRE(mkfifo((folder / "pipe").c_str(), 0600) == 0);
    const Descriptor pipe(open((folder / "pipe").c_str(), O_RDWR | O_CLOEXEC));
    Program shell({"sh", "-c", R"(exec wia shell <"$0")", folder / "pipe"});
    const auto feed = [&](const std::string& text) { REQUIRE(write_all(pipe.get(), wide ? utf16(text) : text)); };
    feed("get Flatbed xres\r");
    shell.await_out("150\n");
    feed("\nhelp get\nget Flatbed data");
    shell.await_out("one per line");
    feed("type\n");
    shell.await_out("WIA_DATA_COLOR\n");
    feed("nonsense\n");
    CHECK_THAT(shell.wait().err, has("line 4: there is no command"));
}

TEST_CASE("A script sees the events and tree changes that it caused") {
    const TemporaryFolder folder;
    const std::string picture = folder / "mine.png";
    REQUIRE(run_wia({"-d", "minimal", "scan", "-o", picture}).status == 0);
    const Finished finished = run_wia(
        {"-d", "camera", "shell"}, cat("upload Album ", picture, "\ncommand synchronize\nscan Album/mine -o ",
                                       folder / "back.png", "\ndelete Album/mine\nwatch --for 0\nprops Album/mine\n"));
    CHECK(bool(read_file(folder / "back.png") == read_file(picture)));
    CHECK_THAT(finished.out, has("camera WIA_EVENT_ITEM_DELETED 0000\\Root\\Album\\mine"));
    CHECK_THAT(finished.err, has("line 6: camera has no item \"Album/mine\""));
}

TEST_CASE("An upload that failed can be tried again") {
    const TemporaryFolder folder;
    const std::string upload = cat("upload Album ", folder.write("notes.txt", "BMW"), '\n');
    const Finished finished =
        run_wia({"-d", "camera", "--data", "Offline=1", "shell"},
                cat("try ", upload, "set Root Simulate=Offline=0\n", upload, "scan Album/notes -o ", folder / "back"));
    CHECK_THAT(finished.err, has("WIA_ERROR_OFFLINE"));
    REQUIRE(finished.status == 0);
    CHECK(read_file(folder / "back") == "BMW");
}

TEST_CASE("A script connects again after its driver has crashed or been unplugged") {
    const Finished finished = run_wia({"--driver", test_driver(Host::linux_host, "unruly"), "shell"},
                                      "set Root arm=exit@drvAnalyzeItem\ntry analyze Root\nget Root pages\npnp "
                                      "disconnect\npnp connect\ncreate Flatbed Region\nget Flatbed/Region pages\n");
    CHECK(finished.status == 0);
    CHECK(lines_of(finished.out) == Words{"1", "0000\\Root\\Flatbed\\Region", "1"});
}

TEST_CASE("On a terminal the shell completes commands, items and properties, and remembers its history") {
    {
        Terminal terminal({"wia", "shell"});
        REQUIRE(terminal.prompts());
        terminal.type("ge\tFla\tdatat\t\r");
        CHECK(terminal.shows("WIA_DATA_COLOR"));
    }
    Terminal later({"wia", "shell"});
    REQUIRE(later.prompts());
    later.type("\020\r");
    CHECK(later.shows("WIA_DATA_COLOR"));
}

TEST_CASE("Ctrl-C at the prompt drops the line and keeps the connection's values") {
    Terminal terminal({"wia", "shell", "--set", "Flatbed:xres=1200"});
    REQUIRE(terminal.prompts());
    terminal.type("nonsense");
    REQUIRE(terminal.shows("nonsense"));
    terminal.interrupt();
    REQUIRE(terminal.prompts());
    terminal.type("get Flatbed xres\r");
    CHECK(terminal.shows("1200"));
}

TEST_CASE("On a terminal a scan shows a progress bar, and an image is not written there") {
    Terminal scan({"wia", "scan", "-o", "/dev/null"});
    CHECK(scan.shows("page 1 [##############################] 100%"));
    Terminal refused({"wia", "scan", "-o", "-"});
    CHECK(refused.shows("redirect standard output"));
}

}  // namespace wia::test
