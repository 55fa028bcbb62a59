#include <fcntl.h>

#include <csignal>

#include "commands.hpp"
#include "invocation.hpp"

namespace wia::cli {
namespace {

// Otherwise the daemon's socket would get the number of a closed one, and be read as a script or printed to.
void occupy_standard_descriptors() {
    for (const int standard : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
        if (fcntl(standard, F_GETFD) < 0) open("/dev/null", O_RDONLY);
    }
}

ExitStatus attempt(const std::function<ExitStatus()>& step) {
    try {
        return step();
    } catch (const std::exception& failure) {
        return report(failure);
    }
}

// The trace matters most when the command has failed. The first failure sets the status.
ExitStatus run(const CommandLine& line) {
    Invocation invocation(line);
    const ExitStatus statuses[] = {
        attempt([&] { return line.command->run(invocation, line); }),
        attempt([&] { return invocation.disconnect(), ExitStatus::success; }),
        attempt([&] { return invocation.finish(), ExitStatus::success; }),
    };
    for (const ExitStatus status : statuses) {
        if (status != ExitStatus::success) return status;
    }
    return ExitStatus::success;
}

}  // namespace
}  // namespace wia::cli

int main(int count, char** arguments) {
    using namespace wia::cli;
    occupy_standard_descriptors();
    // A file size limit then gives an error like any full disk.
    std::signal(SIGXFSZ, SIG_IGN);
    return static_cast<int>(attempt([&] {
        const auto line = parse_command_line({arguments + 1, arguments + count}, Context::program);
        return line ? run(*line) : ExitStatus::success;
    }));
}
