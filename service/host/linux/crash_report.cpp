#include "crash_report.hpp"

#include <cxxabi.h>
#include <execinfo.h>
#include <unistd.h>

#include <csignal>
#include <cstdint>
#include <cstdio>
#include <cstring>

#if defined(WIAD_HAS_LIBBACKTRACE) && __has_include(<backtrace.h>)
#include <backtrace.h>
#define WIAD_NAMES_HIDDEN_FUNCTIONS
#endif

namespace wia {
namespace {

constexpr int most_frames = 32;
constexpr int handler_frames = 2;

#ifdef WIAD_NAMES_HIDDEN_FUNCTIONS
struct Frame {
    const char* function = nullptr;
    const char* file = nullptr;
    int line = 0;
};

// GCC's libbacktrace reads symbol tables and debug information, so it names functions that a driver does not export.
void print_frames(void* const* addresses, int count) {
    const auto ignore = [](void*, const char*, int) {};
    backtrace_state* state = backtrace_create_state(nullptr, 0, ignore, nullptr);
    for (int i = 0; state && i < count; ++i) {
        // All but the first are return addresses, which lie just after their call.
        const std::uintptr_t address = reinterpret_cast<std::uintptr_t>(addresses[i]) - (i > 0 ? 1 : 0);
        Frame frame;
        backtrace_pcinfo(
            state, address,
            [](void* out, std::uintptr_t, const char* file, int line, const char* function) {
                *static_cast<Frame*>(out) = {function, file, line};
                return 1;
            },
            ignore, &frame);
        if (!frame.function) {
            backtrace_syminfo(
                state, address,
                [](void* out, std::uintptr_t, const char* name, std::uintptr_t, std::uintptr_t) {
                    static_cast<Frame*>(out)->function = name;
                },
                ignore, &frame);
        }
        const char* readable =
            frame.function ? abi::__cxa_demangle(frame.function, nullptr, nullptr, nullptr) : nullptr;
        dprintf(STDERR_FILENO, "  #%d %.200s", i, readable ? readable : frame.function ? frame.function : "?");
        if (frame.file) dprintf(STDERR_FILENO, " at %s:%d", frame.file, frame.line);
        dprintf(STDERR_FILENO, "\n");
    }
}
#else
void print_frames(void* const* addresses, int count) { backtrace_symbols_fd(addresses, count, STDERR_FILENO); }
#endif

// This allocates, which a damaged heap can turn into a deadlock or a second fault. Both still end with the first
// signal.
void on_fatal_signal(int number) {
    static int cause = 0;
    cause = number;
    std::signal(SIGALRM, [](int) { std::raise(cause); });
    alarm(2);
    void* addresses[most_frames];
    const int count = backtrace(addresses, most_frames);
    dprintf(STDERR_FILENO, "wia-host: SIG%s, with this backtrace:\n", sigabbrev_np(number));
    if (count > handler_frames) print_frames(addresses + handler_frames, count - handler_frames);
    std::raise(number);
}

}  // namespace

void install_crash_report() {
    static char stack[256 * 1024];
    stack_t present{};
    const stack_t alternate{.ss_sp = stack, .ss_flags = 0, .ss_size = sizeof stack};
    if (sigaltstack(nullptr, &present) == 0 && (present.ss_flags & SS_DISABLE)) sigaltstack(&alternate, nullptr);
    for (const int number : {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT, SIGTRAP}) {
        struct sigaction action {};
        if (sigaction(number, nullptr, &action) != 0 || action.sa_handler != SIG_DFL) continue;
        action.sa_handler = on_fatal_signal;
        action.sa_flags = SA_ONSTACK | SA_RESETHAND | SA_NODEFER;
        sigaction(number, &action, nullptr);
    }
}

}  // namespace wia
