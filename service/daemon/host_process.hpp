#pragma once

#include <wia/shared_memory.hpp>

#include "host_command.hpp"
#include "line_channel.hpp"
#include "link_process.hpp"
#include "log.hpp"
#include "memory_file.hpp"
#include "messages.hpp"
#include "source_lines.hpp"

namespace wia {

// One running wia-host: its channel, its output, its watchdog and its USB link. Nothing that it sends is trusted.
class HostProcess {
public:
    struct Handlers {
        // An exception from it ends the host.
        std::function<void(std::string_view line)> message;
        // The host and its link are reaped, and all it sent has been handed over. The handler may destroy this object.
        std::function<void(const Crash& end)> ended;
    };

    HostProcess(EventLoop& loop, const InstalledDevice& device, const HostCommand& host, const HostOptions& options,
                Handlers handlers);
    HostProcess(const HostProcess&) = delete;
    HostProcess& operator=(const HostProcess&) = delete;
    ~HostProcess();

    pid_t pid() const { return pid_; }
    std::string board_path() const { return board_file_.path(); }
    void send(std::string line) { channel_->send(std::move(line)); }
    // `reason` completes "the host was ended because".
    void kill(std::string reason);
    // Ends the host, for what it says is wrong with its USB link.
    void fail_link(std::string_view cause);
    // It exited of its own accord before any call into the driver.
    bool was_false_start() const { return false_start_; }

    enum class Watch { off, progress, return_only };
    // Starts the timeout afresh.
    void watch(Watch mode);
    // Logs a line of the driver's, unless it is flooding the log.
    void log_message(log::Level level, std::string_view text);

private:
    using Clock = std::chrono::steady_clock;

    void on_line(std::string_view line);
    void on_output(std::string_view printed);
    void on_exit(int status);
    void check_progress();
    bool may_log();
    void on_link_ended(std::optional<Error> failure);

    EventLoop& loop_;
    std::string device_;
    Handlers handlers_;
    MemoryFile board_file_;
    SharedMemory board_;
    std::optional<LineChannel> channel_;
    std::optional<LineChannel> output_;
    std::optional<LinkProcess> link_;
    std::optional<Error> link_failure_;
    std::optional<Crash> end_;  // While the link has yet to end.
    pid_t pid_ = 0;
    bool reaped_ = false;
    std::string kill_reason_;
    bool timed_out_ = false;
    bool false_start_ = false;

    std::chrono::milliseconds timeout_;
    std::chrono::milliseconds allowance_;
    decltype(HostCommand::fault_from_status) fault_from_status_;
    SourceLines source_lines_;
    Timer watchdog_;
    Timer closing_;
    Watch watch_ = Watch::off;
    std::uint32_t seen_progress_ = 0;
    Clock::time_point deadline_;

    std::deque<std::string> last_output_;
    Clock::time_point log_second_;
    int logged_this_second_ = 0;
};

}  // namespace wia
