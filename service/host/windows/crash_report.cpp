#include "crash_report.hpp"

#include <windows.h>
#include <cxxabi.h>
#include <dbghelp.h>

#include <algorithm>
#include <atomic>
#include <csignal>
#include <utility>

#include "exported.hpp"
#include "pe_file.hpp"
#include "windows_faults.hpp"

namespace wia {
namespace {

constexpr int most_frames = 32;
// A damaged heap or a held lock can stop the report.
constexpr DWORD report_milliseconds = 5000;

// The report has a thread of its own, because the one that failed may have no stack left.
HANDLE reporter = nullptr;
HANDLE crashed = nullptr;
std::atomic<const EXCEPTION_POINTERS*> first_crash = nullptr;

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

const WindowsFault* fault_of(const EXCEPTION_POINTERS& crash) {
    return std::find_if(std::begin(windows_faults), std::end(windows_faults) - 1,
                        [&](const WindowsFault& fault) { return fault.code == crash.ExceptionRecord->ExceptionCode; });
}

void print_line(const std::string& text) {
    DWORD written = 0;
    WriteFile(GetStdHandle(STD_ERROR_HANDLE), (text + '\n').data(), static_cast<DWORD>(text.size() + 1), &written,
              nullptr);
}

std::string details(const EXCEPTION_RECORD& record) {
    const ULONG_PTR* facts = record.ExceptionInformation;
    if (record.ExceptionCode == EXCEPTION_ACCESS_VIOLATION)
        return cat(facts[0] == EXCEPTION_READ_FAULT    ? " reading "
                   : facts[0] == EXCEPTION_WRITE_FAULT ? " writing "
                                                       : " executing ",
                   hex(facts[1]));
    if (record.ExceptionCode == wine_stub_called)
        return cat(": ", IS_INTRESOURCE(facts[1]) ? cat("ordinal ", facts[1]) : reinterpret_cast<const char*>(facts[1]),
                   " of ", reinterpret_cast<const char*>(facts[0]));
    return record.ExceptionCode == abort_called ? "" : cat(" (", hex(record.ExceptionCode), ")");
}

// From a PDB beside the DLL, or from its exports. Loading dbghelp takes time, so only a crash does it.
std::optional<std::string> name_from_dbghelp(DWORD64 start, const std::wstring& module, DWORD64 base) {
    const auto initialize = exported<decltype(SymInitializeW)>(L"dbghelp.dll", "SymInitializeW");
    const auto load = exported<decltype(SymLoadModuleExW)>(L"dbghelp.dll", "SymLoadModuleExW");
    const auto find = exported<decltype(SymFromAddr)>(L"dbghelp.dll", "SymFromAddr");
    if (!initialize || !load || !find) return std::nullopt;
    const HANDLE process = GetCurrentProcess();
    initialize(process, module.substr(0, module.rfind(L'\\')).c_str(), FALSE);
    load(process, nullptr, module.c_str(), nullptr, base, 0, nullptr, 0);
    SYMBOL_INFO_PACKAGE symbol{};
    symbol.si.SizeOfStruct = sizeof symbol.si;
    symbol.si.MaxNameLen = MAX_SYM_NAME;
    DWORD64 distance = 0;
    if (!find(process, start, &distance, &symbol.si) || distance != 0) return std::nullopt;
    return static_cast<const char*>(symbol.si.Name);
}

std::string function_name(DWORD64 start, const std::wstring& module, DWORD64 base) {
    std::optional<std::string> name;
    try {
        name = PeFile(to_utf8(module)).function_at(static_cast<std::uint32_t>(start - base));
    } catch (const Error&) {
        return "?";
    }
    if (!name) name = name_from_dbghelp(start, module, base);
    if (!name) return "?";
    const char* readable =
        name->starts_with("_Z") ? abi::__cxa_demangle(name->c_str(), nullptr, nullptr, nullptr) : nullptr;
    return std::string(readable ? readable : *name).substr(0, 200);
}

std::string describe_frame(DWORD64 address, const RUNTIME_FUNCTION* function) {
    HMODULE module = nullptr;
    wchar_t path[4096] = {};
    if (!GetModuleHandleExW(GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | GET_MODULE_HANDLE_EX_FLAG_UNCHANGED_REFCOUNT,
                            reinterpret_cast<LPCWSTR>(address), &module))
        return "? at " + hex(address);
    GetModuleFileNameW(module, path, static_cast<DWORD>(std::size(path) - 1));
    const auto base = reinterpret_cast<DWORD64>(module);
    const std::string file = to_utf8(path);
    return cat(function_name(function ? base + function->BeginAddress : address, path, base), " at ",
               file.substr(file.rfind('\\') + 1), '+', hex(address - base));
}

// A line at a time, as a damaged stack can end this at any frame.
void describe_crash(const EXCEPTION_POINTERS& crash, void (*write_line)(const std::string&)) {
    write_line(cat("wia-host: ", fault_of(crash)->name, details(*crash.ExceptionRecord), ", with this backtrace:"));
    CONTEXT context = *crash.ContextRecord;
    for (int frame = 0; frame < most_frames && (frame == 0 || context.Rip != 0); ++frame) {
        // All but the first are return addresses, which lie just after their call.
        const DWORD64 address = context.Rip - (frame > 0 ? 1 : 0);
        DWORD64 base = 0;
        RUNTIME_FUNCTION* function = RtlLookupFunctionEntry(address, &base, nullptr);
        write_line(cat("  #", frame, ' ', describe_frame(address, function)));
        if (function) {
            PVOID handler_data = nullptr;
            DWORD64 establisher = 0;
            RtlVirtualUnwind(UNW_FLAG_NHANDLER, base, context.Rip, function, &context, &handler_data, &establisher,
                             nullptr);
        } else {
            // A function without unwind data has left the stack alone.
            context.Rip = *reinterpret_cast<const DWORD64*>(context.Rsp);
            context.Rsp += sizeof context.Rip;
        }
    }
}

DWORD WINAPI report_crash(LPVOID) {
    WaitForSingleObject(crashed, INFINITE);
    describe_crash(*first_crash, print_line);
    // Returning would take the loader lock, which the thread that failed may hold.
    TerminateThread(GetCurrentThread(), 0);
    return 0;
}

LONG WINAPI on_unhandled_exception(EXCEPTION_POINTERS* crash) {
    const EXCEPTION_POINTERS* none = nullptr;
    if (first_crash.compare_exchange_strong(none, crash)) SetEvent(crashed);
    if (GetCurrentThreadId() != GetThreadId(reporter)) WaitForSingleObject(reporter, report_milliseconds);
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
        describe_crash(*crash, [](const std::string& line) { loader_crash.lines.push_back(line); });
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
    loader_lock = find_loader_lock();
    crashed = CreateEventW(nullptr, TRUE, FALSE, nullptr);
    reporter = CreateThread(nullptr, 0, report_crash, nullptr, 0, nullptr);
    AddVectoredExceptionHandler(TRUE, on_any_exception);
    SetUnhandledExceptionFilter(on_unhandled_exception);
    // MinGW's drivers use the first C library, and Visual C++'s the second.
    for (const wchar_t* library : {L"msvcrt.dll", L"ucrtbase.dll"}) {
        if (const auto set_handler = exported<decltype(signal)>(library, "signal")) set_handler(SIGABRT, on_abort);
    }
}

}  // namespace wia
