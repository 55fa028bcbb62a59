#include "crash_report.hpp"

#include <windows.h>
#include <malloc.h>

#include <atomic>
#include <csignal>
#include <string>
#include <utility>
#include <vector>

#include "exported.hpp"
#include "function_names.hpp"

namespace wia {
namespace {

constexpr DWORD heap_lock_milliseconds = 1000;
constexpr DWORD naming_milliseconds = 5000;
constexpr DWORD report_milliseconds = heap_lock_milliseconds + naming_milliseconds + 2000;

// The report has threads of its own, because the one that failed may have no stack left. The first looks names up in
// files, and a damaged heap or a held lock can stop it. The second then writes the lines that are missing.
HANDLE full_reporter = nullptr;
HANDLE plain_reporter = nullptr;
HANDLE crashed = nullptr;
HANDLE heaps_unlocked = nullptr;
std::atomic<const EXCEPTION_POINTERS*> first_crash = nullptr;
std::atomic<int> printed_lines = 0;

const CRITICAL_SECTION* loader_lock = nullptr;

// The loader catches what DllMain raises and unloads the DLL, so the report is written beforehand. Its lock guards
// this.
struct {
    const WindowsFault* fault = nullptr;
    std::vector<std::string> lines;
    bool describing = false;
} loader_crash;

void end_process(const WindowsFault* fault) {
    TerminateProcess(GetCurrentProcess(), static_cast<UINT>(first_fault_status + (fault - windows_faults)));
}

void print_line(std::string_view text) {
    ReportLine line;
    line << text << "\n";
    DWORD written = 0;
    WriteFile(GetStdHandle(STD_ERROR_HANDLE), line.text().data(), static_cast<DWORD>(line.text().size()), &written,
              nullptr);
    ++printed_lines;
}

// Returning would take the loader lock, which the thread that failed may hold.
void end_thread() { TerminateThread(GetCurrentThread(), 0); }

DWORD WINAPI report_in_full(LPVOID) {
    WaitForSingleObject(crashed, INFINITE);
    // A crash within a heap function leaves that heap locked for good, which is quicker to learn this way.
    for (const HANDLE heap : {GetProcessHeap(), reinterpret_cast<HANDLE>(_get_heap_handle())}) {
        HeapLock(heap);
        HeapUnlock(heap);
    }
    SetEvent(heaps_unlocked);
    describe_crash(*first_crash, name_from_files, print_line);
    end_thread();
    return 0;
}

DWORD WINAPI report_the_rest(LPVOID) {
    WaitForSingleObject(crashed, INFINITE);
    if (WaitForSingleObject(heaps_unlocked, heap_lock_milliseconds) == WAIT_OBJECT_0)
        WaitForSingleObject(full_reporter, naming_milliseconds);
    TerminateThread(full_reporter, 0);
    static int lines = 0;
    describe_crash(*first_crash, name_from_exports, [](std::string_view line) {
        if (++lines > printed_lines) print_line(line);
    });
    end_thread();
    return 0;
}

LONG WINAPI on_unhandled_exception(EXCEPTION_POINTERS* crash) {
    const EXCEPTION_POINTERS* none = nullptr;
    if (first_crash.compare_exchange_strong(none, crash)) SetEvent(crashed);
    const DWORD thread = GetCurrentThreadId();
    if (thread == GetThreadId(full_reporter)) end_thread();
    if (thread != GetThreadId(plain_reporter)) WaitForSingleObject(plain_reporter, report_milliseconds);
    end_process(fault_of(*first_crash));
    return EXCEPTION_EXECUTE_HANDLER;
}

const CRITICAL_SECTION* find_loader_lock() {
    constexpr std::size_t offset_in_process_block = 0x110;
    const BYTE* process_block = exported<const BYTE*()>(L"ntdll.dll", "RtlGetCurrentPeb")();
    return *reinterpret_cast<CRITICAL_SECTION* const*>(process_block + offset_in_process_block);
}

bool holds_loader_lock() { return HandleToULong(loader_lock->OwningThread) == GetCurrentThreadId(); }

LONG CALLBACK on_any_exception(EXCEPTION_POINTERS* crash) {
    const DWORD code = crash->ExceptionRecord->ExceptionCode;
    // What is left of the stack is too little for Wine to search for a handler: it would silently end the thread.
    if (code == EXCEPTION_STACK_OVERFLOW) return on_unhandled_exception(crash);
    const bool is_error = (code & ERROR_SEVERITY_ERROR) == ERROR_SEVERITY_ERROR || code == wine_stub_called;
    if (is_error && holds_loader_lock() && !std::exchange(loader_crash.describing, true)) {
        loader_crash.fault = fault_of(*crash);
        loader_crash.lines.clear();
        describe_crash(*crash, name_from_files, [](std::string_view line) { loader_crash.lines.emplace_back(line); });
        loader_crash.describing = false;
    }
    return EXCEPTION_CONTINUE_SEARCH;
}

void on_abort(int) {
    CONTEXT context{};
    RtlCaptureContext(&context);
    EXCEPTION_RECORD record{.ExceptionCode = abort_called};
    EXCEPTION_POINTERS crash{&record, &context};
    on_unhandled_exception(&crash);
}

}  // namespace

void end_if_dll_main_crashed() {
    if (!loader_crash.fault) return;
    for (const std::string& line : loader_crash.lines) print_line(line);
    end_process(loader_crash.fault);
}

void install_crash_report() {
    prepare_backtraces();
    loader_lock = find_loader_lock();
    crashed = CreateEventW(nullptr, TRUE, FALSE, nullptr);
    heaps_unlocked = CreateEventW(nullptr, TRUE, FALSE, nullptr);
    full_reporter = CreateThread(nullptr, 0, report_in_full, nullptr, 0, nullptr);
    plain_reporter = CreateThread(nullptr, 0, report_the_rest, nullptr, 0, nullptr);
    AddVectoredExceptionHandler(TRUE, on_any_exception);
    SetUnhandledExceptionFilter(on_unhandled_exception);
    // MinGW's drivers use the first C library, and Visual C++'s the second.
    for (const wchar_t* library : {L"msvcrt.dll", L"ucrtbase.dll"}) {
        if (const auto set_handler = exported<decltype(signal)>(library, "signal")) set_handler(SIGABRT, on_abort);
    }
}

}  // namespace wia
