#include "handles.hpp"

#include <dlfcn.h>
#include <unistd.h>

#include <cstdio>
#include <ctime>

#include <wia/text.hpp>

#include "setbacks.hpp"

namespace {

void current_time(LPSYSTEMTIME time, std::tm* (*split)(const std::time_t*, std::tm*)) {
    timespec now{};
    clock_gettime(CLOCK_REALTIME, &now);
    std::tm parts{};
    split(&now.tv_sec, &parts);
    const auto word = [](auto number) { return static_cast<WORD>(number); };
    *time = {word(parts.tm_year + 1900), word(parts.tm_mon + 1), word(parts.tm_wday), word(parts.tm_mday),
             word(parts.tm_hour),        word(parts.tm_min),     word(parts.tm_sec),  word(now.tv_nsec / 1'000'000)};
}

// DllMain is rarely declared extern "C", and its first parameter is written as HINSTANCE or as HANDLE.
BOOL call_dll_main(HMODULE module, DWORD reason) {
    for (const char* name : {"DllMain", "_Z7DllMainP11HINSTANCE__jPv", "_Z7DllMainPvjS_"}) {
        if (auto* entry = reinterpret_cast<BOOL (*)(HINSTANCE, DWORD, LPVOID)>(dlsym(module, name)))
            return entry(module, reason, nullptr);
    }
    dlerror();
    return TRUE;
}

}  // namespace

void GetLocalTime(LPSYSTEMTIME time) { current_time(time, localtime_r); }
void GetSystemTime(LPSYSTEMTIME time) { current_time(time, gmtime_r); }

ULONGLONG GetTickCount64() {
    timespec now{};
    clock_gettime(CLOCK_MONOTONIC, &now);
    return static_cast<ULONGLONG>(now.tv_sec) * 1000 + static_cast<ULONGLONG>(now.tv_nsec) / 1'000'000;
}

DWORD GetTickCount() { return static_cast<DWORD>(GetTickCount64()); }
DWORD GetCurrentProcessId() { return static_cast<DWORD>(getpid()); }
DWORD GetCurrentThreadId() { return static_cast<DWORD>(gettid()); }

// On failure dlerror() has the reason, unless DllMain refused.
HMODULE LoadLibraryW(LPCWSTR path) {
    const std::string name = wia::to_utf8(path ? path : L"");
    auto* module = static_cast<HMODULE>(dlopen(name.c_str(), RTLD_NOW | RTLD_LOCAL));
    if (!module && access(name.c_str(), F_OK) != 0) wia::note_missing_file(name);
    if (module && call_dll_main(module, DLL_PROCESS_ATTACH)) return module;
    if (module) dlclose(module);
    SetLastError(ERROR_MOD_NOT_FOUND);
    return nullptr;
}

FARPROC GetProcAddress(HMODULE module, LPCSTR name) {
    auto* function = reinterpret_cast<FARPROC>(dlsym(module, name));
    if (!function) SetLastError(ERROR_PROC_NOT_FOUND);
    return function;
}

BOOL FreeLibrary(HMODULE module) {
    if (!module) return wia::win32::fail(ERROR_INVALID_HANDLE);
    call_dll_main(module, DLL_PROCESS_DETACH);
    return dlclose(module) == 0;
}

BOOL DisableThreadLibraryCalls(HMODULE) { return TRUE; }

void OutputDebugStringA(LPCSTR text) {
    if (text) std::fprintf(stderr, std::string_view(text).ends_with('\n') ? "%s" : "%s\n", text);
}

void OutputDebugStringW(LPCWSTR text) {
    if (text) OutputDebugStringA(wia::to_utf8(text).c_str());
}
