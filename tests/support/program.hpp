// Real processes.
#pragma once

#include <csignal>
#include <functional>
#include <optional>

#include <wia/process.hpp>

#include "files.hpp"

namespace wia::test {

using Words = std::vector<std::string>;

Words operator+(Words first, const Words& second);
Words lines_of(std::string_view text);

// Waits for a condition. False if it has not come after a time that only a fault would take.
[[nodiscard]] bool eventually(const std::function<bool()>& condition);
// False for a process that has ended, even if it has not been reaped.
bool is_running(pid_t process);
// The number in a line of /proc/<pid>/status. Sizes are in KiB.
std::size_t status_of(pid_t process, std::string_view name);

struct Finished {
    int status = 0;  // The exit status, or 128 and the signal.
    std::string out;
    std::string err;
};

// Runs in the background, with its output in files. It is killed if it outlives this object.
class Program {
public:
    explicit Program(Words arguments, std::string_view input = {}, std::map<std::string, std::string> environment = {});
    Program(const Program&) = delete;
    Program& operator=(const Program&) = delete;
    ~Program();

    pid_t pid() const { return pid_; }
    // So far.
    std::string out() const { return read_file(folder_ / "out"); }
    std::string err() const { return read_file(folder_ / "err"); }
    // Wait until the text has appeared, and fail the test if it does not.
    void await_out(std::string_view text) const;
    void await_err(std::string_view text) const;
    void signal(int number) const;
    Finished wait();

private:
    TemporaryFolder folder_;
    pid_t pid_ = 0;
    std::optional<int> status_;
};

Finished run(Words arguments, std::string_view input = {}, std::map<std::string, std::string> environment = {});
// Headless, and kept off the network.
Words chromium(const std::string& profile_folder);
// Runs wia.
Finished run_wia(const Words& arguments, std::string_view input = {});

}  // namespace wia::test
