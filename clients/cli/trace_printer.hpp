#pragma once

#include <wia/records.hpp>

#include "terminal.hpp"

namespace wia::cli {

// `--trace -`. A call into the driver shows when it begins, so the last line names one that hangs. Its arguments are
// known only when it ends: on the same line, or after the calls that it has made.
class TracePrinter {
public:
    explicit TracePrinter(Stream stream) : stream_(stream) {}

    void start(const CallRecord& call);
    void end(const CallRecord& call);

private:
    Stream stream_;
    std::pair<std::string, std::uint64_t> last_started_;
};

}  // namespace wia::cli
