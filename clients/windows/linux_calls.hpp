// Wine has no Unix sockets, but a program under it is a Linux process, and can make the system calls itself.
#pragma once

#include <windows.h>

#include <wia/text.hpp>

namespace wia::windows {

// Of x86-64.
enum class LinuxCall : std::int64_t {
    read = 0,
    write = 1,
    open = 2,
    close = 3,
    poll = 7,
    dup2 = 33,
    socket = 41,
    connect = 42,
    sendto = 44,
    shutdown = 48,
    getsockopt = 55,
    wait4 = 61,
    fcntl = 72,
    geteuid = 107,
    prctl = 157,
    eventfd2 = 290
};

// Gives the result, or the negated errno.
template <class... Arguments>
std::int64_t linux_call(LinuxCall call, Arguments... arguments) {
    constexpr std::int64_t interrupted = -4;
    const std::int64_t words[6] = {std::int64_t(arguments)...};
    std::int64_t result = 0;
    do {
        asm volatile("mov 24(%[words]), %%r10; mov 32(%[words]), %%r8; mov 40(%[words]), %%r9; syscall"
                     : "=a"(result)
                     : "a"(call), "D"(words[0]), "S"(words[1]), "d"(words[2]), [words] "b"(words)
                     : "rcx", "r8", "r9", "r10", "r11", "memory");
    } while (result == interrupted);
    return result;
}

// One line on the standard error of `wia run`, whatever the application has done with its own.
inline void tell(std::string_view message) {
    const std::string line = cat("wia: ", printable(message), '\n');
    linux_call(LinuxCall::write, 2, line.data(), line.size());
}

// Empty if it is not set.
inline std::string variable(std::string_view name) {
    std::wstring value(32768, L'\0');
    value.resize(GetEnvironmentVariableW(to_wide(name).c_str(), value.data(), static_cast<DWORD>(value.size())));
    return to_utf8(value);
}

}  // namespace wia::windows
