#include "commands.hpp"

#include <wia/text.hpp>

#include "terminal.hpp"

namespace wia::cli {

std::span<const Command> commands() {
    constexpr std::size_t any = SIZE_MAX;
    static constexpr Command table[] = {
        {"list", "", "List the devices", "list", 0, 0, list_devices},
        {"tree", "", "Show the item tree", "tree --json", 0, 0, show_tree},
        {"props", "[ITEM]", "Show an item's values and valid values", "props Flatbed", 0, 1, show_properties},
        {"get", "ITEM PROP...", "Print values, one per line", "get Flatbed xres xextent", 2, any, get_values},
        {"set", "ITEM PROP=VALUE...", "Write values in one call, for the rest of the connection",
         "set Flatbed datatype=gray xextent=210mm", 2, any, set_values},
        {"scan", "[ITEM] [-o FILE]", "Acquire an item's pages",
         "scan --source feeder --duplex --mode gray --resolution 300 -o letters.pdf", 0, 2, scan},
        {"upload", "ITEM FILE", "Send a file to an item, or into a folder", "upload Album photo.png -d camera", 2, 2,
         upload},
        {"create", "ITEM NAME [FLAGS]", "Create a child item, such as a region, for the rest of the connection",
         "create Album Holiday 'image|file|transfer' -d camera", 2, 3, create_item},
        {"delete", "ITEM", "Delete an item", "delete Album/IMG_0001 -d camera", 1, 1, delete_item},
        {"analyze", "ITEM", "Have the driver look for items inside an item", "analyze Burst -d camera", 1, 1,
         analyze_item},
        {"command", "[NAME [ITEM]]", "Send a device command, or list the commands and events", "command synchronize", 0,
         2, send_command},
        {"watch", "[--count N] [--for SECONDS]", "Print events, one per line", "watch --count 1 --set Simulate=Button",
         0, 0, watch_events},
        {"status", "", "Show hosts and connection counts", "status", 0, 0, show_status},
        {"pnp", "connect|disconnect|suspend|resume", "Plug, unplug, suspend or resume the device", "pnp disconnect", 1,
         1, cause_pnp_event},
        {"sti", "status|diagnostic|reset|escape CODE [HEX]", "Make a call of the still image layer", "sti escape 4097",
         1, 3, call_sti},
        {"shell", "", "Run many commands on one connection", "shell < steps.txt", 0, 0, run_shell, false},
        {"inspect", "[--port N]", "Serve a page on which to see and work the device, and print its address",
         "inspect --driver build/acme.inf", 0, 0, inspect, false},
        {"run", "APP.exe [ARG]...", "Run a Windows application whose WIA is this daemon",
         "run --driver build/acme.inf Scan.exe /quiet", 1, any, run_program, false},
        {"check", "[DRIVER]", "Judge the driver by the conformance rules", "check build/acme.inf --junit check.xml", 0,
         1, check_driver, false},
        {"rules", "[RULE...]", "List the conformance rules, or those with these ids or families", "rules validate-06",
         0, any, list_rules},
        {"new", "NAME", "Start a driver project in the folder NAME", "new acme", 1, 1, new_project, false},
    };
    return table;
}

ExitStatus report(const std::exception& failure, std::string_view place) {
    tell(cat(place, failure.what()));
    const auto* error = dynamic_cast<const Error*>(&failure);
    return error && error->blame() == Error::Blame::user ? ExitStatus::bad_usage : ExitStatus::failure;
}

}  // namespace wia::cli
