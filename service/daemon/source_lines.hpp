// File and line for the frames of a crash under Wine, whose own reader gives up on the DWARF in MinGW's C library.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace wia {

class SourceLines {
public:
    explicit SourceLines(std::vector<std::filesystem::path> libraries) : libraries_(std::move(libraries)) {}

    // Gives a line of the host's output, with the source's place if it is a frame in one of the libraries and addr2line
    // knows that. It waits for addr2line, for a bounded time.
    std::string complete(std::string_view line);

private:
    std::vector<std::filesystem::path> libraries_;
    int lookups_left_ = 16;
};

}  // namespace wia
