#include "hardware_actions.hpp"

#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <csignal>
#include <cstring>
#include <thread>

#include <wia/error.hpp>
#include <wia/process.hpp>
#include <wia/text.hpp>

namespace wia::check {
namespace {

void run_in_shell(const std::string& line, std::optional<std::chrono::duration<double>> limit,
                  const std::function<bool()>& must_end) {
    using namespace std::chrono;
    // Standard output may carry a report.
    const pid_t shell =
        start_process({.arguments = {"/bin/sh", "-c", line}, .descriptors = {{STDOUT_FILENO, STDERR_FILENO}}});
    const steady_clock::time_point start = steady_clock::now();
    int status = 0;
    while (waitpid(shell, &status, WNOHANG) == 0) {
        const duration<double> waited = steady_clock::now() - start;
        if (must_end() || (limit && waited > *limit)) {
            kill(shell, SIGKILL);
            TEMP_FAILURE_RETRY(waitpid(shell, &status, 0));
            throw Error(E_FAIL, cat(in_quotes(line), " did not end within ", std::lround(waited.count()), " s"));
        }
        std::this_thread::sleep_for(std::min<duration<double>>(waited / 4, milliseconds(50)));
    }
    if (status != 0) throw Error(E_FAIL, cat(in_quotes(line), ' ', describe_exit(status)));
}

}  // namespace

std::string plain_temporary_folder() {
    const std::string folder = std::filesystem::temp_directory_path();
    const auto is_plain = [](unsigned char letter) { return std::isalnum(letter) || std::strchr("/._-", letter); };
    return std::all_of(folder.begin(), folder.end(), is_plain) ? folder : "/tmp";
}

std::string expand(std::string_view text, int number, const std::filesystem::path& folder) {
    std::string expanded;
    while (!text.empty()) {
        const bool mark = text.starts_with("%n") || text.starts_with("%t");
        expanded += !mark ? cat(text.front()) : text[1] == 'n' ? cat(number) : folder.native();
        text.remove_prefix(mark ? 2 : 1);
    }
    return expanded;
}

HardwareAction expand(HardwareAction action, int number, const std::filesystem::path& folder) {
    for (std::string* text : {&action.target, &action.value}) *text = expand(*text, number, folder);
    return action;
}

void perform(const HardwareAction& action, const Device& device, std::optional<std::chrono::duration<double>> limit,
             const std::function<bool()>& must_end) {
    const std::string& target = action.target;
    if (action.means == HardwareAction::Means::shell) {
        run_in_shell(target, limit, must_end);
        try {
            // Some drivers only notice a change when they are asked for their status.
            device.online_state();
        } catch (const Error&) {
            // The action may have been to take the device offline.
        }
    } else if (action.means == HardwareAction::Means::command) {
        const auto command = parse_guid(target);
        if (!command) throw Error::usage(in_quotes(target) + " is neither a command's symbol nor a GUID");
        device.root().command(*command);
    } else {
        const std::size_t colon = target.rfind(':');
        const Item holder = colon == std::string::npos ? device.root() : device.item(target.substr(0, colon));
        holder.set(target.substr(colon + 1), action.value);
    }
}

}  // namespace wia::check
