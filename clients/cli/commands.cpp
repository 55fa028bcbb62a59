#include "commands.hpp"

#include <wia/text.hpp>

#include "terminal.hpp"

namespace wia::cli {

std::span<const Command> commands() {
    constexpr std::size_t any = SIZE_MAX;
    static constexpr Command table[] = {
        {"list", "", "List the devices", 0, 0, list_devices},
        {"tree", "", "Show the item tree", 0, 0, show_tree},
        {"props", "[ITEM]", "Show an item's values and valid values", 0, 1, show_properties},
        {"get", "ITEM PROP...", "Print values, one per line", 2, any, get_values},
        {"set", "ITEM PROP=VALUE...", "Write values in one call, for the rest of the connection", 2, any, set_values},
        {"scan", "[ITEM] -o FILE", "Acquire an item's pages", 0, 1, scan},
        {"upload", "ITEM FILE", "Send a file to an item, or into a folder", 2, 2, upload},
        {"create", "ITEM NAME [FLAGS]", "Create a child item, such as a region, for the rest of the connection", 2, 3,
         create_item},
        {"delete", "ITEM", "Delete an item", 1, 1, delete_item},
        {"analyze", "ITEM", "Have the driver look for items inside an item", 1, 1, analyze_item},
        {"command", "[NAME [ITEM]]", "Send a device command, or list the commands and events", 0, 2, send_command},
        {"watch", "[--count N] [--for SECONDS]", "Print events, one per line", 0, 0, watch_events},
        {"status", "", "Show hosts and connection counts", 0, 0, show_status},
        {"pnp", "connect|disconnect|suspend|resume", "Plug, unplug, suspend or resume the device", 1, 1,
         cause_pnp_event},
        {"sti", "status|diagnostic|reset|escape CODE [HEX]", "Make a call of the still image layer", 1, 3, call_sti},
        {"shell", "", "Run many commands on one connection", 0, 0, run_shell, false},
        {"run", "APP.exe [ARG]...", "Run a Windows application whose WIA is this daemon", 1, any, run_program, false},
        {"check", "", "Judge the driver by the conformance rules", 0, 0, check_driver, false},
        {"rules", "[RULE...]", "List the conformance rules, or those with these ids or families", 0, any, list_rules},
        {"new", "NAME", "Start a driver project in the folder NAME", 1, 1, new_project, false},
    };
    return table;
}

ExitStatus report(const std::exception& failure, std::string_view place) {
    tell(cat(place, failure.what()));
    const auto* error = dynamic_cast<const Error*>(&failure);
    return error && error->blame() == Error::Blame::user ? ExitStatus::bad_usage : ExitStatus::failure;
}

}  // namespace wia::cli
