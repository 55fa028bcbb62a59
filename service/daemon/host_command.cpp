#include "host_command.hpp"

#include <wia/locations.hpp>

#include "sanitizers.hpp"
#include "wine.hpp"

namespace wia {

HostCommand host_command(const InstalledDevice& device, const HostOptions& options) {
    HostCommand host = device.host == HostKind::wine ? wine_host_command(device.module)
                                                     : HostCommand{{{program_folder() / "wia-host"}}};
    std::vector<std::string>& arguments = host.command.arguments;
    arguments.insert(arguments.begin(), options.wrapper.begin(), options.wrapper.end());
    // Whoever quits a debugger does not want another.
    if (!options.wrapper.empty()) host.false_starts = 0;
    if (device.host == HostKind::linux_host) prepare_for_sanitizers(host.command, device.module);
    return host;
}

}  // namespace wia
