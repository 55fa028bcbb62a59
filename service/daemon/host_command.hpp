// How a device's host is started.
#pragma once

#include <chrono>

#include <wia/limits.hpp>
#include <wia/process.hpp>

#include "installer.hpp"

namespace wia {

struct HostOptions {
    // How long a driver may go without returning or reporting progress. Zero turns the watchdog off.
    std::chrono::milliseconds timeout = std::chrono::seconds(limits::timeout_seconds);
    // A program such as gdb to run the host under. It gets the daemon's terminal.
    std::vector<std::string> wrapper;
};

struct HostCommand {
    Command command;  // Without the channel and the USB link.
    // For a start that has more to do than load the driver: what to tell the user, and how much longer it may take.
    std::string notice;
    std::chrono::milliseconds allowance{};
    // For a host that reports a crash through its exit status, as waitpid gives it: the fault, if there was one.
    std::optional<std::string_view> (*fault_from_status)(int status) = nullptr;
    // How many times in a row the host may exit before it reaches the driver, and just be started again.
    int false_starts = 0;
    std::vector<std::filesystem::path> libraries;  // Those whose frames in a backtrace the host leaves without lines.
};

// Throws an Error if this kind of host cannot run here.
HostCommand host_command(const LoadPlan& plan, const HostOptions& options);

}  // namespace wia
