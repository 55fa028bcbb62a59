#include "bench.hpp"

#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <cstring>

#include <wia/process.hpp>
#include <wia/text.hpp>

namespace wia::check {
namespace {

// In multiples of the timeout. A driver that stands still is the daemon's to catch first.
constexpr double longest_standstill = 1.5;
constexpr double longest_page = 60;
constexpr double longest_action = 10;

std::string seconds_text(std::chrono::duration<double> time) { return cat(std::lround(time.count()), " s"); }

// An action may give the folder to the shell without quotes.
std::string plain_temporary_folder() {
    const std::string folder = std::filesystem::temp_directory_path();
    const auto is_plain = [](unsigned char letter) { return std::isalnum(letter) || std::strchr("/._-", letter); };
    return std::all_of(folder.begin(), folder.end(), is_plain) ? folder : "/tmp";
}

}  // namespace

std::string expand(std::string_view text, int number, const std::filesystem::path& folder) {
    std::string expanded;
    while (!text.empty()) {
        const bool mark = text.starts_with("%n") || text.starts_with("%t");
        expanded += !mark ? cat(text.front()) : text[1] == 'n' ? cat(number) : folder.native();
        text.remove_prefix(mark ? 2 : 1);
    }
    return expanded;
}

Bench::Bench(const Connector& connect, const CheckOptions& options, const CheckSettings& settings)
    : options_(options), folder_(plain_temporary_folder(), "wia-check") {
    std::vector<std::string> data;
    for (const std::string& value : settings.data) data.push_back(expand(value, 1, folder()));
    service_.emplace(connect(data)).trace();
    watcher_ = std::jthread([this](const std::stop_token& stop) { keep_watch(stop); });
}

void Bench::keep_watch(const std::stop_token& stop) {
    std::condition_variable_any never;
    std::unique_lock lock(mutex_);
    while (!never.wait_for(lock, stop, std::chrono::milliseconds(50), [&] { return stop.stop_requested(); })) {
        if (interrupted()) return service().hang_up();
        if (!page_started_ || complaint_ || !options_.timeout) continue;
        if (const auto limit = longest_standstill * *options_.timeout; Clock::now() - progressed_ > limit)
            complaint_ = cat("it kept calling back for ", seconds_text(limit), ", with no more data and no progress");
        if (const auto limit = longest_page * *options_.timeout; Clock::now() - *page_started_ > limit)
            complaint_ = "one page did not end within " + seconds_text(limit);
        if (complaint_) service().interrupt();
    }
}

void Bench::start_page() {
    const std::lock_guard lock(mutex_);
    page_started_ = progressed_ = Clock::now();
}

void Bench::note_progress() {
    const std::lock_guard lock(mutex_);
    progressed_ = Clock::now();
}

std::optional<std::string> Bench::stop_alarm() {
    const std::lock_guard lock(mutex_);
    page_started_.reset();
    if (complaint_) service().clear_interrupt();
    return std::exchange(complaint_, std::nullopt);
}

void Bench::run_in_shell(const std::string& line) const {
    const bool tidies_up = interrupted();
    // Standard output may carry a report.
    const pid_t shell =
        start_process({.arguments = {"/bin/sh", "-c", line}, .descriptors = {{STDOUT_FILENO, STDERR_FILENO}}});
    const Clock::time_point start = Clock::now();
    int status = 0;
    while (waitpid(shell, &status, WNOHANG) == 0) {
        const Clock::duration waited = Clock::now() - start;
        if ((interrupted() && !tidies_up) || (options_.timeout && waited > longest_action * *options_.timeout)) {
            kill(shell, SIGKILL);
            TEMP_FAILURE_RETRY(waitpid(shell, &status, 0));
            throw Error(E_FAIL, cat(in_quotes(line), " did not end within ", seconds_text(waited)));
        }
        std::this_thread::sleep_for(std::min<Clock::duration>(waited / 4, std::chrono::milliseconds(50)));
    }
    if (status != 0) throw Error(E_FAIL, cat(in_quotes(line), ' ', describe_exit(status)));
}

}  // namespace wia::check
