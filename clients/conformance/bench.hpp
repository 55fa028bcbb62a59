// Where scenarios run, one after another: a daemon, a folder for hardware actions, and an alarm that bounds each scan.
#pragma once

#include <condition_variable>
#include <thread>

#include "check.hpp"
#include "scratch_folder.hpp"

namespace wia::check {

class Bench {
public:
    using Clock = std::chrono::steady_clock;

    Bench(const Connector& connect, const CheckOptions& options, const CheckSettings& settings);

    const Service& service() const { return *service_; }
    const CheckOptions& options() const { return options_; }
    const std::filesystem::path& folder() const { return folder_.path(); }
    // Once this is so, the daemon is left, and whatever fails proves nothing.
    bool interrupted() const { return options_.interrupted && options_.interrupted(); }

    // The daemon's watchdog takes any callback for progress. The alarm cancels a transfer that gets nowhere.
    void start_page();
    void note_progress();
    // Why it cancelled the transfer, if it did.
    std::optional<std::string> stop_alarm();

    // Throws an Error if the action fails, or does not end.
    void work(const HardwareAction& action, int number, const Device& device) const;

private:
    void keep_watch(const std::stop_token& stop);

    const CheckOptions& options_;
    ScratchFolder folder_;
    std::optional<Service> service_;
    std::mutex mutex_;
    std::optional<Clock::time_point> page_started_;
    Clock::time_point progressed_;
    std::optional<std::string> complaint_;
    std::jthread watcher_;
};

}  // namespace wia::check
