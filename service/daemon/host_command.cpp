#include "host_command.hpp"

#include <wia/locations.hpp>

#include "wine.hpp"

namespace wia {

HostCommand host_command(const InstalledDevice& device, const HostOptions& options) {
    HostCommand host = device.host == HostKind::wine ? wine_host_command(device.module)
                                                     : HostCommand{{{program_folder() / "wia-host"}}};
    std::vector<std::string>& arguments = host.command.arguments;
    arguments.insert(arguments.begin(), options.wrapper.begin(), options.wrapper.end());
    return host;
}

}  // namespace wia
