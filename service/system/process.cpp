#include <wia/process.hpp>

#include <fcntl.h>
#include <sys/prctl.h>
#include <sys/wait.h>

#include <csignal>
#include <cstring>

#include <wia/descriptor.hpp>
#include <wia/error.hpp>
#include <wia/text.hpp>

namespace wia {
namespace {

std::vector<char*> pointers_to(std::vector<std::string>& texts) {
    std::vector<char*> pointers;
    pointers.reserve(texts.size() + 1);
    for (std::string& text : texts) pointers.push_back(text.data());
    pointers.push_back(nullptr);
    return pointers;
}

std::vector<std::string> merged_environment(const std::map<std::string, std::string>& changes) {
    std::vector<std::string> entries;
    for (char** entry = environ; *entry; ++entry) {
        if (!changes.contains(std::string(*entry, std::strcspn(*entry, "=")))) entries.emplace_back(*entry);
    }
    for (const auto& [name, value] : changes) entries.push_back(cat(name, '=', value));
    return entries;
}

// Runs between vfork and exec, in the parent's memory, so it only makes system calls. Returns only on failure.
void become(const Command& command, std::vector<std::pair<int, int>>& descriptors, char* const* arguments,
            char* const* environment, pid_t parent) {
    sigset_t none;
    sigemptyset(&none);
    sigprocmask(SIG_SETMASK, &none, nullptr);
    std::signal(SIGPIPE, SIG_DFL);
    if (command.own_process_group) setpgid(0, 0);
    if (command.dies_with_parent && (prctl(PR_SET_PDEATHSIG, SIGKILL) != 0 || getppid() != parent)) return;
    if (!command.folder.empty() && chdir(command.folder.c_str()) != 0) return;
    close_range(3, ~0U, CLOSE_RANGE_CLOEXEC);
    // The copies keep one mapping from overwriting the source of the next.
    for (auto& [target, source] : descriptors) source = fcntl(source, F_DUPFD_CLOEXEC, descriptors.back().first + 1);
    for (const auto& [target, source] : descriptors) {
        if (dup2(source, target) < 0) return;
    }
    execvpe(arguments[0], arguments, environment);
}

}  // namespace

pid_t start_process(const Command& command) {
    std::vector<std::string> arguments = command.arguments;
    std::vector<std::string> environment = merged_environment(command.environment);
    const auto argument_pointers = pointers_to(arguments);
    const auto environment_pointers = pointers_to(environment);
    std::vector<std::pair<int, int>> descriptors(command.descriptors.begin(), command.descriptors.end());
    const std::string action = "cannot start " + arguments.at(0);

    // The pipe closes when exec succeeds, and carries errno when it does not.
    int ends[2];
    if (pipe2(ends, O_CLOEXEC) != 0) throw Error::from_errno(action);
    const Descriptor failure(ends[0]);
    Descriptor report(
        fcntl(Descriptor(ends[1]).get(), F_DUPFD_CLOEXEC, descriptors.empty() ? 3 : descriptors.back().first + 1));
    const pid_t parent = getpid();
    const pid_t child = report ? vfork() : -1;
    if (child < 0) throw Error::from_errno(action);
    if (child == 0) {
        become(command, descriptors, argument_pointers.data(), environment_pointers.data(), parent);
        const int cause = errno;
        _exit(write(report.get(), &cause, sizeof cause) < 0 ? 126 : 127);
    }
    close(report.release());
    int cause = 0;
    if (TEMP_FAILURE_RETRY(read(failure.get(), &cause, sizeof cause)) <= 0) return child;
    waitpid(child, nullptr, 0);
    errno = cause;
    throw Error::from_errno(action);
}

std::string describe_exit(int status) {
    if (!WIFSIGNALED(status)) return cat("exited with status ", WEXITSTATUS(status));
    const char* name = sigabbrev_np(WTERMSIG(status));
    return name ? cat("was ended by SIG", name) : cat("was ended by signal ", WTERMSIG(status));
}

}  // namespace wia
