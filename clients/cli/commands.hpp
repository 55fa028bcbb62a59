#pragma once

#include <span>

#include <wia/error.hpp>

#include "command_line.hpp"

namespace wia::cli {

class Invocation;

// After `wia run` it is the application's, and so may be any other.
enum class ExitStatus { success = 0, failure = 1, bad_usage = 2 };

struct Command {
    std::string_view name;
    std::string_view usage;
    std::string_view summary;
    std::string_view example;
    std::size_t fewest_arguments;
    std::size_t most_arguments;
    // A failure may also throw an Error.
    ExitStatus (*run)(Invocation&, const CommandLine&);
    bool in_shell = true;
};

std::span<const Command> commands();

// Prints the failure as one line, and gives the status that it calls for.
ExitStatus report(const std::exception& failure, std::string_view place = {});

ExitStatus list_devices(Invocation& invocation, const CommandLine& line);
ExitStatus show_status(Invocation& invocation, const CommandLine& line);
ExitStatus watch_events(Invocation& invocation, const CommandLine& line);
ExitStatus cause_pnp_event(Invocation& invocation, const CommandLine& line);
ExitStatus call_sti(Invocation& invocation, const CommandLine& line);

ExitStatus show_tree(Invocation& invocation, const CommandLine& line);
ExitStatus show_properties(Invocation& invocation, const CommandLine& line);
ExitStatus get_values(Invocation& invocation, const CommandLine& line);
ExitStatus set_values(Invocation& invocation, const CommandLine& line);
ExitStatus send_command(Invocation& invocation, const CommandLine& line);
ExitStatus create_item(Invocation& invocation, const CommandLine& line);
ExitStatus delete_item(Invocation& invocation, const CommandLine& line);
ExitStatus analyze_item(Invocation& invocation, const CommandLine& line);

ExitStatus scan(Invocation& invocation, const CommandLine& line);
ExitStatus upload(Invocation& invocation, const CommandLine& line);
ExitStatus check_driver(Invocation& invocation, const CommandLine& line);
ExitStatus list_rules(Invocation& invocation, const CommandLine& line);

ExitStatus run_program(Invocation& invocation, const CommandLine& line);
ExitStatus inspect(Invocation& invocation, const CommandLine& line);
ExitStatus run_shell(Invocation& invocation, const CommandLine& line);
ExitStatus new_project(Invocation& invocation, const CommandLine& line);

}  // namespace wia::cli
