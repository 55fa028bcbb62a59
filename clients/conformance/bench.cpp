#include "bench.hpp"

#include <cmath>

#include <wia/text.hpp>

#include "hardware_actions.hpp"

namespace wia::check {
namespace {

// In multiples of the timeout. A driver that stands still is the daemon's to catch first.
constexpr double longest_standstill = 1.5;
constexpr double longest_page = 60;
constexpr double longest_action = 10;

std::string seconds_text(std::chrono::duration<double> time) { return cat(std::lround(time.count()), " s"); }

}  // namespace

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

void Bench::work(const HardwareAction& action, int number, const Device& device) const {
    const bool tidies_up = interrupted();
    perform(expand(action, number, folder()), device,
            options_.timeout ? std::optional(longest_action * *options_.timeout) : std::nullopt,
            [&] { return interrupted() && !tidies_up; });
}

}  // namespace wia::check
