#include "options.hpp"

#include <CLI/CLI.hpp>
#include <cmath>

#include <wia/error.hpp>

#include "self_description.hpp"

namespace wia {

std::optional<int> parse_daemon_options(int count, char** arguments, DaemonOptions& options) {
    CLI::App app("The Windows Image Acquisition service. It runs minidrivers, and serves them to clients such as wia.",
                 "wiad");
    app.set_version_flag("--version", "wiad " WIAD_VERSION);
    double seconds = std::chrono::duration<double>(options.host.timeout).count();
    std::string configuration;
    std::string socket;
    std::string driver;
    std::string recording;
    auto* from_file =
        app.add_option("--config", configuration,
                       "The device list. Default: wiad/devices.json in the user's configuration folder, or the samples")
            ->type_name("FILE");
    app.add_option("--socket", socket,
                   "Where to listen. Default: WIAD_SOCKET, or wiad.sock in the user's runtime folder")
        ->type_name("PATH");
    app.add_option("--timeout", seconds,
                   "How long a driver may go without returning or reporting progress; 0 for ever. Default: 30")
        ->type_name("SECONDS");
    auto* one_driver = app.add_option("--driver", driver, "Serve this .so, .dll or .inf in place of a device list")
                           ->type_name("FILE")
                           ->excludes(from_file);
    app.add_option("--clsid", options.class_id, "That driver's class id, if no INF gives it")
        ->type_name("GUID")
        ->needs(one_driver);
    app.add_option("-d,--device", options.device, "The device that --data and --usb are for")->type_name("DEVICE");
    app.add_option("--data", options.data, "Set a value under the device's DeviceData key")
        ->type_name("KEY=VALUE")
        ->allow_extra_args(false);
    app.add_option("--usb", options.usb,
                   "What is on the device's USB port: exec:COMMAND, replay:FILE, usbip://HOST[:PORT]/BUSID or VID:PID")
        ->type_name("LINK");
    app.add_option("--usb-record", recording, "Write the USB traffic as a capture, for Wireshark and replay:")
        ->type_name("FILE");
    app.add_option("--under", options.host.wrapper,
                   "Run hosts under this program, with the watchdog off. Repeat it for each argument")
        ->type_name("WORD")
        ->allow_extra_args(false);
    app.add_flag("-v,--verbose", options.verbose, "Log the drivers' trace messages too");
    app.add_flag("--private", options.is_private)->group("");
    app.add_flag("--for-check", options.for_check)->group("");
    SelfDescription::offer(app);
    try {
        app.parse(count, arguments);
    } catch (const CLI::Success& done) {
        return app.exit(done);
    } catch (const CLI::ParseError& error) {
        throw Error::usage(std::string(error.what()) + "; see wiad --help");
    }
    if (!(seconds >= 0 && seconds <= 1e6)) throw Error::usage("--timeout takes 0 to 1000000 seconds");
    options.host.timeout = std::chrono::milliseconds(
        options.host.wrapper.empty() ? static_cast<std::int64_t>(std::ceil(seconds * 1000)) : 0);
    options.configuration = configuration;
    options.socket = socket;
    options.driver = driver;
    options.usb_recording = recording;
    return std::nullopt;
}

}  // namespace wia
