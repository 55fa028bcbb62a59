#include "program.hpp"

#include <fcntl.h>
#include <sys/wait.h>

#include <thread>

#include <wia/descriptor.hpp>
#include <wia/error.hpp>
#include <wia/text.hpp>

namespace wia::test {
namespace {

void await_text(const std::function<std::string()>& read, std::string_view text) {
    if (!eventually([&] { return read().find(text) != std::string::npos; }))
        throw Error(E_FAIL, cat(in_quotes(text), " never appeared in: ", read()));
}

}  // namespace

Words operator+(Words first, const Words& second) {
    first.insert(first.end(), second.begin(), second.end());
    return first;
}

Words lines_of(std::string_view text) {
    return text.empty() ? Words() : split(text.substr(0, text.size() - (text.ends_with('\n') ? 1 : 0)), '\n');
}

bool eventually(const std::function<bool()>& condition) {
    using namespace std::chrono;
    const auto deadline = steady_clock::now() + seconds(120);
    for (microseconds pause(100); !condition(); pause = std::min(pause * 2, microseconds(20'000))) {
        if (steady_clock::now() > deadline) return false;
        std::this_thread::sleep_for(pause);
    }
    return true;
}

bool is_running(pid_t process) {
    try {
        const std::string status = read_file(cat("/proc/", process, "/stat"));
        return !status.empty() && status.find(") Z ") == std::string::npos;
    } catch (const Error&) {
        return false;
    }
}

std::size_t status_of(pid_t process, std::string_view name) {
    const std::string status = read_file(cat("/proc/", process, "/status"));
    return std::stoul(status.substr(status.find(cat('\n', name, ':')) + name.size() + 2));
}

Program::Program(Words arguments, std::string_view input, std::map<std::string, std::string> environment) {
    const Descriptor in(open(folder_.write("in", input).c_str(), O_RDONLY | O_CLOEXEC));
    const Descriptor out(open(folder_.write("out", "").c_str(), O_WRONLY | O_APPEND | O_CLOEXEC));
    const Descriptor err(open(folder_.write("err", "").c_str(), O_WRONLY | O_APPEND | O_CLOEXEC));
    pid_ = start_process(
        {std::move(arguments), std::move(environment), {{0, in.get()}, {1, out.get()}, {2, err.get()}}, true, true});
}

Program::~Program() {
    signal(SIGKILL);
    if (!status_) waitpid(pid_, nullptr, 0);
}

void Program::await_out(std::string_view text) const {
    await_text([this] { return out(); }, text);
}

void Program::await_err(std::string_view text) const {
    await_text([this] { return err(); }, text);
}

void Program::signal(int number) const {
    if (!status_) kill(pid_, number);
}

Finished Program::wait() {
    if (int status = 0; !status_ && TEMP_FAILURE_RETRY(waitpid(pid_, &status, 0)) == pid_)
        status_ = WIFSIGNALED(status) ? 128 + WTERMSIG(status) : WEXITSTATUS(status);
    return {status_.value_or(-1), out(), err()};
}

Finished run(Words arguments, std::string_view input, std::map<std::string, std::string> environment) {
    return Program(std::move(arguments), input, std::move(environment)).wait();
}

Words chromium(const std::string& profile_folder) {
    // It refuses to start as root with its sandbox on.
    return Words{"chromium",
                 "--headless",
                 "--disable-gpu",
                 "--disable-background-networking",
                 "--disable-component-update",
                 "--no-first-run",
                 "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
                 "--user-data-dir=" + profile_folder} +
           (geteuid() == 0 ? Words{"--no-sandbox"} : Words());
}

Finished run_wia(const Words& arguments, std::string_view input) { return run(Words{"wia"} + arguments, input); }

}  // namespace wia::test
