// The exceptions that end a Windows host. An exit status has 8 bits, so it carries a position in this table.
#pragma once

#include <cstdint>
#include <string_view>

namespace wia {

struct WindowsFault {
    std::uint32_t code;
    std::string_view name;
};

constexpr std::uint32_t abort_called = 0x40000015;
constexpr std::uint32_t wine_stub_called = 0x80000100;

// The last one stands for any other code.
constexpr WindowsFault windows_faults[] = {
    {0xC0000005, "EXCEPTION_ACCESS_VIOLATION"},
    {0xC00000FD, "EXCEPTION_STACK_OVERFLOW"},
    {0xC0000094, "EXCEPTION_INT_DIVIDE_BY_ZERO"},
    {0xC0000095, "EXCEPTION_INT_OVERFLOW"},
    {0xC000001D, "EXCEPTION_ILLEGAL_INSTRUCTION"},
    {0xC0000096, "EXCEPTION_PRIV_INSTRUCTION"},
    {0xC0000006, "EXCEPTION_IN_PAGE_ERROR"},
    {0x80000002, "EXCEPTION_DATATYPE_MISALIGNMENT"},
    {0x80000003, "EXCEPTION_BREAKPOINT"},
    {0xC0000374, "STATUS_HEAP_CORRUPTION"},
    {0xC0000409, "STATUS_STACK_BUFFER_OVERRUN"},
    {0xC0000417, "STATUS_INVALID_CRUNTIME_PARAMETER"},
    {0xE06D7363, "an uncaught C++ exception"},
    {abort_called, "a call to abort"},
    {wine_stub_called, "a call to a function that Wine does not implement"},
    {0, "an unhandled exception"},
};

constexpr int first_fault_status = 200;

}  // namespace wia
