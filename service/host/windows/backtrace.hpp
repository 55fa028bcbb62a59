// The lines of a crash report, made without the heap or a lock: the crash may have damaged the one and hold the other.
#pragma once

#include <windows.h>

#include <string_view>

#include "windows_faults.hpp"

namespace wia {

// What does not fit is dropped.
class ReportLine {
public:
    ReportLine& operator<<(std::string_view text);
    ReportLine& operator<<(std::wstring_view text);
    ReportLine& decimal(DWORD64 number);
    // As wia::hex writes it.
    ReportLine& hex(DWORD64 number);

    std::string_view text() const { return {text_, length_}; }

private:
    char text_[1024] = {};
    std::size_t length_ = 0;
};

struct CodeModule {
    DWORD64 base = 0;
    std::wstring_view path;
};

// Appends the name of the function that starts at an address, or "?".
using FunctionNamer = void (*)(const CodeModule& module, DWORD64 start, DWORD64 address, ReportLine& line);

// Before any crash.
void prepare_backtraces();
const WindowsFault* fault_of(const EXCEPTION_POINTERS& crash);
// The heading, and then a line at a time, as a damaged stack can end this at any frame.
void describe_crash(const EXCEPTION_POINTERS& crash, FunctionNamer name, void (*write_line)(std::string_view));

}  // namespace wia
