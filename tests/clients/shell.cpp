// The shell, and what else needs a terminal.
#include <fcntl.h>
#include <sys/wait.h>
#include <termios.h>

#include "support.hpp"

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

TEST_CASE("On a terminal a scan shows a progress bar, and an image is not written there") {
    Terminal scan({"wia", "scan", "-o", "/dev/null"});
    CHECK(scan.shows("page 1 [##############################] 100%"));
    Terminal refused({"wia", "scan", "-o", "-"});
    CHECK(refused.shows("redirect standard output"));
}

}  // namespace wia::test
