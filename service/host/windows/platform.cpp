// The Windows host, which runs under Wine. The daemon gives it the channel as Linux descriptor 3.
#include "../platform.hpp"

#include <objbase.h>

#include <cstdio>

#include "../host.hpp"
#include "crash_report.hpp"
#include "exported.hpp"
#include "wine_path.hpp"

namespace wia::platform {
namespace {

constexpr int inherited_channel = 3;
HANDLE channel = nullptr;

bool open_channel() {
    using Convert = LONG __cdecl(int descriptor, unsigned access, unsigned attributes, HANDLE* handle);
    Convert* const convert = exported<Convert>(L"ntdll.dll", "wine_server_fd_to_handle");
    return convert && convert(inherited_channel, GENERIC_READ | GENERIC_WRITE | SYNCHRONIZE, 0, &channel) == 0;
}

// OutputDebugString raises this exception for a debugger to see.
LONG CALLBACK print_debug_string(EXCEPTION_POINTERS* pointers) {
    const EXCEPTION_RECORD& record = *pointers->ExceptionRecord;
    if (record.ExceptionCode != static_cast<DWORD>(DBG_PRINTEXCEPTION_C) || record.NumberParameters < 2)
        return EXCEPTION_CONTINUE_SEARCH;
    const char* text = reinterpret_cast<const char*>(record.ExceptionInformation[1]);
    std::fprintf(stderr, std::string_view(text).ends_with('\n') ? "%s" : "%s\n", text);
    return EXCEPTION_CONTINUE_EXECUTION;
}

}  // namespace

std::size_t read_channel(std::span<char> buffer) {
    DWORD count = 0;
    return ReadFile(channel, buffer.data(), static_cast<DWORD>(buffer.size()), &count, nullptr) ? count : 0;
}

bool write_channel(std::string_view bytes) {
    for (DWORD count = 0; !bytes.empty(); bytes.remove_prefix(count)) {
        if (!WriteFile(channel, bytes.data(), static_cast<DWORD>(bytes.size()), &count, nullptr)) return false;
    }
    return true;
}

std::string host_path(const std::string& linux_path) { return wine_path(linux_path); }

}  // namespace wia::platform

extern "C" __declspec(dllexport) int wiad_run_host(bool only_start_wine) {
    if (only_start_wine) return 0;
    if (!wia::platform::open_channel()) {
        std::fputs("wia-host is started by wiad. To run a driver, use: wia --driver FILE tree\n", stderr);
        return 2;
    }
    std::setvbuf(stdout, nullptr, _IONBF, 0);
    std::setvbuf(stderr, nullptr, _IONBF, 0);
    SetErrorMode(SEM_FAILCRITICALERRORS | SEM_NOGPFAULTERRORBOX | SEM_NOOPENFILEERRORBOX);
    AddVectoredExceptionHandler(FALSE, wia::platform::print_debug_string);
    wia::install_crash_report();
    // Drivers create COM objects without initialising COM, as the service's threads are in the multithreaded apartment.
    CoInitializeEx(nullptr, COINIT_MULTITHREADED);
    return wia::run_host();
}

// A driver that is linked with MinGW's libwiaservc.a imports this name, and calls it before its own DllMain.
extern "C" __declspec(dllexport) BOOL WINAPI DllEntryPoint(HINSTANCE, DWORD, LPVOID) { return TRUE; }
