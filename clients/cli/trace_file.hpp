#pragma once

#include <wia/error.hpp>
#include <wia/records.hpp>
#include <wia/scratch_file.hpp>

namespace wia::cli {

// The file of --trace, in the Trace Event format that Perfetto opens. docs/command-line.md describes it.
class TraceFile {
public:
    // Throws now if the file could not be written later.
    explicit TraceFile(std::filesystem::path name);

    void add(const CallRecord& call);
    // Notes the call that never returned.
    void add(const Crash& crash);
    void finish();

private:
    void write_pending();
    void append(std::string_view text);

    std::filesystem::path name_;
    ScratchFile file_;
    std::uint64_t size_ = 0;
    std::vector<std::string> devices_;
    // A call is reported when it ends. It waits here for the calls around it, so that the file is in starting order.
    std::vector<CallRecord> pending_;
    CallRecord last_;
    std::optional<Error> failure_;
};

}  // namespace wia::cli
