#include "host_command.hpp"

#include <wia/locations.hpp>

#include "sanitizers.hpp"
#include "wine.hpp"

namespace wia {

HostCommand host_command(const LoadPlan& plan, const HostOptions& options) {
    HostCommand host = plan.host == HostKind::wine ? wine_host_command(plan.module, plan.libraries)
                                                   : HostCommand{{{program_folder() / "wia-host"}}};
    std::vector<std::string>& arguments = host.command.arguments;
    arguments.insert(arguments.begin(), options.wrapper.begin(), options.wrapper.end());
    // Whoever quits a debugger does not want another.
    if (!options.wrapper.empty()) host.false_starts = 0;
    if (plan.host == HostKind::linux_host) prepare_for_sanitizers(host.command, plan.module);
    return host;
}

}  // namespace wia
