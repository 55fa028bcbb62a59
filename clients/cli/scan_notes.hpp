// Says where a scan that does just as it was told will surprise the user.
#pragma once

#include "invocation.hpp"

namespace wia::cli {

// Before the scan.
void note_odd_settings(Invocation& invocation, const CommandLine& line, const Item& item);
// After a scan that has taken all the pages that it was asked for.
void note_sheets_left(Invocation& invocation, const Item& item, int pages);

}  // namespace wia::cli
