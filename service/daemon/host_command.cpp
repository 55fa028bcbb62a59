#include "host_command.hpp"

#include <wia/locations.hpp>

namespace wia {

HostCommand host_command(const InstalledDevice&, const HostOptions& options) {
    HostCommand host;
    host.command.arguments = options.wrapper;
    host.command.arguments.push_back(program_folder() / "wia-host");
    return host;
}

}  // namespace wia
