#include "host_process.hpp"

#include <fcntl.h>
#include <sys/wait.h>

#include <algorithm>
#include <csignal>

#include <wia/limits.hpp>
#include <wia/text.hpp>

#include "host_descriptors.hpp"
#include "unix_socket.hpp"

namespace wia {
namespace {

constexpr std::size_t longest_output_line = 4096;
constexpr std::size_t remembered_output_lines = 120;
constexpr int log_lines_per_second = 2000;

std::string seconds_text(std::chrono::milliseconds time) {
    std::string text = cat(time.count() / 1000, '.', cat(1000 + time.count() % 1000).substr(1));
    text.erase(text.find_last_not_of('0') + 1);
    return (text.ends_with('.') ? text.substr(0, text.size() - 1) : text) + " s";
}

std::string text_on_board(std::span<const char> field, const char* if_garbled) {
    const std::string text(field.data(), strnlen(field.data(), field.size()));
    return std::ranges::all_of(text, [](char letter) { return letter >= ' ' && letter <= '~'; }) ? text : if_garbled;
}

bool is_fault(int status) {
    constexpr int faults[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT, SIGTRAP};
    return WIFSIGNALED(status) && std::count(std::begin(faults), std::end(faults), WTERMSIG(status)) > 0;
}

}  // namespace

HostProcess::HostProcess(EventLoop& loop, const InstalledDevice& device, const HostCommand& host,
                         const HostOptions& options, Handlers handlers)
    : loop_(loop),
      device_(device.id),
      handlers_(std::move(handlers)),
      board_file_("wiad-board", sizeof(CallBoard)),
      board_(board_file_.path(), sizeof(CallBoard)),
      timeout_(options.timeout),
      allowance_(host.allowance),
      fault_from_status_(host.fault_from_status),
      source_lines_(host.libraries),
      watchdog_(loop),
      closing_(loop) {
    auto [ours, theirs] = socket_pair();
    int ends[2];
    if (pipe2(ends, O_CLOEXEC) != 0) throw Error::from_errno("cannot create a pipe for the host's output");
    Descriptor output(ends[0]);
    const Descriptor their_output(ends[1]);
    const Descriptor nothing(open("/dev/null", O_RDONLY | O_CLOEXEC));

    Command command = host.command;
    command.dies_with_parent = true;
    command.own_process_group = options.wrapper.empty();
    if (options.wrapper.empty())
        command.descriptors.insert(
            {{STDIN_FILENO, nothing.get()}, {STDOUT_FILENO, their_output.get()}, {STDERR_FILENO, their_output.get()}});
    else
        command.descriptors[STDOUT_FILENO] = STDERR_FILENO;
    command.descriptors[static_cast<int>(HostDescriptor::channel)] = theirs.get();
    if (device.usb) {
        link_.emplace(loop, device, [this](std::optional<Error> failure) { on_link_ended(std::move(failure)); });
        command.descriptors[static_cast<int>(HostDescriptor::usb_link)] = link_->socket();
    }
    pid_ = start_process(command);
    loop.on_child_exit(pid_, [this](int status) { on_exit(status); });

    // A dying host closes its channel first, and deserves the time to be reported for what it died of.
    const auto on_closed = [this, patient = !options.wrapper.empty()] {
        if (!patient) closing_.start(std::chrono::seconds(3), [this] { kill("its channel to the daemon was closed"); });
    };
    channel_.emplace(
        loop, std::move(ours), limits::reply_bytes,
        LineChannel::Handlers{
            [this](std::string_view line) { on_line(line); },
            [this](std::string_view) { kill(cat("it sent a message of more than ", limits::reply_bytes, " bytes")); },
            on_closed});
    const auto print = [this](std::string_view line) { on_output(line); };
    output_.emplace(loop, std::move(output), longest_output_line, LineChannel::Handlers{print, print, [] {}});
}

HostProcess::~HostProcess() {
    if (reaped_) return;
    ::kill(pid_, SIGKILL);
    loop_.on_child_exit(pid_, nullptr);
}

void HostProcess::kill(std::string reason) {
    if (kill_reason_.empty()) kill_reason_ = std::move(reason);
    if (!reaped_) ::kill(pid_, SIGKILL);
}

void HostProcess::fail_link(std::string_view cause) {
    if (!link_) return;
    link_failure_ = link_->failure(cause);
    kill("its USB link failed");
}

void HostProcess::on_link_ended(std::optional<Error> failure) {
    if (end_) return std::exchange(handlers_.ended, nullptr)(*std::exchange(end_, std::nullopt));
    if (!failure || !kill_reason_.empty()) return;
    link_failure_ = std::move(failure);
    kill("its USB link failed");
}

void HostProcess::on_line(std::string_view line) {
    if (!kill_reason_.empty() && !timed_out_) return;
    try {
        handlers_.message(line);
    } catch (const std::exception& error) {
        // The last line of a host that died may be cut short.
        if (!reaped_) kill(cat("it sent a broken message (", error.what(), ")"));
    }
}

bool HostProcess::may_log() {
    if (const auto now = Clock::now(); now - log_second_ >= std::chrono::seconds(1)) {
        log_second_ = now;
        logged_this_second_ = 0;
    }
    if (logged_this_second_ == log_lines_per_second)
        log::driver_output(device_,
                           cat("more than ", log_lines_per_second, " lines in a second; the rest of them are dropped"));
    return logged_this_second_++ < log_lines_per_second;
}

void HostProcess::log_message(log::Level level, std::string_view text) {
    if (may_log()) log::write(level, cat(device_, ": ", text.substr(0, longest_output_line)));
}

void HostProcess::on_output(std::string_view printed) {
    if (printed.ends_with('\r')) printed.remove_suffix(1);
    const std::string line = source_lines_.complete(printed);
    last_output_.push_back(valid_utf8(line));
    if (last_output_.size() > remembered_output_lines) last_output_.pop_front();
    if (may_log()) log::driver_output(device_, line);
}

void HostProcess::watch(Watch mode) {
    watch_ = mode;
    if (mode == Watch::off || timeout_.count() == 0) return;
    deadline_ = Clock::now() + timeout_ + std::exchange(allowance_, {});
    if (!watchdog_.running()) check_progress();
}

// The timer runs only while a request does, and outlasts a short one so that the next need not set it again.
void HostProcess::check_progress() {
    if (watch_ == Watch::off) return;
    const std::uint32_t progress = board_.board().progress;
    if (std::exchange(seen_progress_, progress) != progress && watch_ == Watch::progress)
        deadline_ = Clock::now() + timeout_;
    if (Clock::now() < deadline_)
        return watchdog_.start(std::min(timeout_ / 8 + std::chrono::milliseconds(1), std::chrono::milliseconds(500)),
                               [this] { check_progress(); });
    timed_out_ = true;
    kill("it hung");
}

void HostProcess::on_exit(int status) {
    reaped_ = true;
    channel_->read_remainder();
    output_->read_remainder();
    Crash end{.device = device_,
              .call = text_on_board(board_.board().call, "an unknown call"),
              .timeout = timed_out_,
              .log = {last_output_.begin(), last_output_.end()},
              .transfer = text_on_board(board_.board().transfer, ""),
              .link_failed = link_failure_.has_value()};
    const std::string where = end.call.empty() ? " outside any call from the service" : " in " + end.call;
    if (link_failure_) {
        end.message = link_failure_->what();
    } else if (timed_out_) {
        end.message =
            cat("the driver hung", where, end.transfer.empty() ? "" : ", with USB " + end.transfer + " pending",
                ": it neither returned nor reported progress for ", seconds_text(timeout_),
                ", so its host was ended; --timeout sets that time");
    } else if (!kill_reason_.empty()) {
        end.message = cat("the driver's host was ended", where, " because ", kill_reason_);
    } else if (const auto fault = fault_from_status_ ? fault_from_status_(status) : std::nullopt) {
        end.message = cat("the driver crashed", where, ": it was ended by ", *fault);
    } else {
        false_start_ = WIFEXITED(status) && end.call.empty() && board_.board().progress == 0;
        end.message = cat(is_fault(status) ? "the driver crashed" : "the driver's host stopped", where, ": it ",
                          describe_exit(status));
    }
    if (!link_ || !link_->is_running()) return std::exchange(handlers_.ended, nullptr)(end);
    // The next host's link may need the same device.
    end_ = std::move(end);
    watch_ = Watch::off;
    link_->stop();
}

}  // namespace wia
