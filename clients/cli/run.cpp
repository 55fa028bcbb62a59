// wia run: a Windows application, with this daemon as its WIA.
#include <sys/wait.h>

#include <algorithm>
#include <thread>

#include <wia/text.hpp>

#include "application.hpp"
#include "commands.hpp"
#include "invocation.hpp"
#include "pe_file.hpp"
#include "scratch_folder.hpp"
#include "terminal.hpp"

namespace wia::cli {
namespace {

using Clock = std::chrono::steady_clock;

// After Ctrl-C, which the terminal gives to the application too.
constexpr std::chrono::seconds time_to_leave{2};
constexpr std::chrono::seconds time_to_close{5};
constexpr int killed_status = 128;

bool is_set(const char* variable) { return std::getenv(variable) && *std::getenv(variable); }

// They are tried first, so that a wrong one is the user's error and not the application's.
std::vector<Setting> checked_settings(Invocation& invocation, const CommandLine& line) {
    if (line.settings.empty()) return {};
    const Item source = invocation.device().first_source();
    invocation.apply_settings(line, source);
    std::vector<Setting> settings;
    for (const std::string& text : line.settings) {
        Setting& setting = settings.emplace_back(parse_setting(text));
        if (!setting.item) setting.item = source.info().full_name;
    }
    invocation.forget_device();
    return settings;
}

// The daemon speaks of a device only to clients that have asked for it.
void take_interest(const Service& service, const Application& application) {
    for (const DeviceInfo& device : service.devices()) {
        if (!application.alone || device.id == application.device) service.device(device.id);
    }
}

std::string default_device(const Service& service, const std::string& named) {
    try {
        return service.device(named).id;
    } catch (const Error&) {
        // The application can choose among several.
        if (!named.empty()) throw;
        return {};
    }
}

// What a driver does wrong as its clients leave, and as it is unloaded, counts too.
void unload_drivers(const Service& service) {
    const auto is_closed = [](const DeviceStatus& device) { return device.connections == 0; };
    const auto deadline = Clock::now() + time_to_close;
    while (!std::ranges::all_of(service.status().devices, is_closed) && Clock::now() < deadline)
        std::this_thread::sleep_for(std::chrono::milliseconds(10));
    for (const DeviceStatus& device : service.status().devices) {
        if (device.pid != 0 && is_closed(device)) service.unload(device.id);
    }
}

}  // namespace

ExitStatus run_program(Invocation& invocation, const CommandLine& line) {
    require_x64_program(line.arguments[0]);
    const Service& service = invocation.service();
    invocation.tell_of_crashes();
    Application application{.program = line.arguments[0],
                            .arguments = {line.arguments.begin() + 1, line.arguments.end()},
                            .device = default_device(service, invocation.device_id()),
                            .alone = !invocation.device_id().empty(),
                            .settings = checked_settings(invocation, line),
                            .verbose = line.daemon.verbose,
                            .on_display = is_set("DISPLAY") || is_set("WAYLAND_DISPLAY")};
    take_interest(service, application);
    ScratchFolder temporary(std::filesystem::temp_directory_path(), "wia-run");
    application.temporary_folder = temporary.path();

    const Interruptible interruptible;
    std::optional<Clock::time_point> interrupted;
    const int status = run_application(service, application, [&] {
        if (Interruptible::interrupted() && !interrupted) interrupted = Clock::now();
        return interrupted && Clock::now() - *interrupted > time_to_leave;
    });
    if (std::error_code gone; !is_empty(temporary.path(), gone) && !gone) {
        temporary.keep();
        tell("the application has left files in its %TEMP%, which is " + temporary.path().native());
    }
    try {
        service.is_private() ? unload_drivers(service) : void(service.status());
    } catch (const Error& error) {
        tell(error.what());
    }
    return static_cast<ExitStatus>(WIFEXITED(status) ? WEXITSTATUS(status) : killed_status + WTERMSIG(status));
}

}  // namespace wia::cli
