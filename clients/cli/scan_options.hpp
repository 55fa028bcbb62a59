// What a scan is from, where it goes, and the options that scanimage has too.
#pragma once

#include "command_line.hpp"
#include "sources.hpp"

namespace wia::cli {

// Without -o, a last argument that names no item but looks like a file is the output.
CommandLine with_output_argument(const Device& device, CommandLine line);

// The item of the argument, of --source or of --duplex. The last two also select it, and all of a feeder's sheets.
Item choose_source(const Device& device, const CommandLine& line);
// --mode, --resolution and --page-size, in that order.
void apply_scan_options(const Device& device, const Item& item, const ScanLine& options);

}  // namespace wia::cli
