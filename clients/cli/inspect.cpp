#include <wia/text.hpp>

#include "commands.hpp"
#include "inspector.hpp"
#include "invocation.hpp"
#include "messages.hpp"
#include "terminal.hpp"

namespace wia::cli {

ExitStatus inspect(Invocation& invocation, const CommandLine& line) {
    inspector::Options options{.device = invocation.device_id(),
                               .package = line.daemon.driver,
                               .command = line.program_with_device(),
                               .records_usb = !line.daemon.usb_recording.empty(),
                               .port = line.port,
                               .interrupted = Interruptible::interrupted};
    for (const std::string& setting : line.settings) options.settings.push_back(parse_setting(setting));
    options.connect = [&](const std::vector<std::string>& data) {
        return invocation.separate_service(data, Invocation::Purpose::work);
    };
    options.ready = [&](const std::string& address) {
        line.json ? print_json({{"address", address}}, -1) : print(address);
        tell("open this address in a browser; Ctrl-C ends the inspector");
    };
    const Interruptible interruptible;
    inspector::run_inspector(options);
    return ExitStatus::success;
}

}  // namespace wia::cli
