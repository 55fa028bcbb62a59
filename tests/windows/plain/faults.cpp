// Does what DeviceData\Do names, in the ways that only a Windows driver can. It scans one pixel, whose grey is
// DeviceData\Shade.
#include <objbase.h>
#include <shlobj.h>

#include <cstdio>
#include <cstdlib>
#include <stdexcept>
#include <string_view>

#include "hooks.hpp"

namespace {

int* volatile nowhere = nullptr;
volatile int zero = 0;

[[gnu::noinline]] void write_to_nowhere() { *nowhere = 1; }

[[gnu::noinline]] int recurse(int depth) {
    volatile char frame[512] = {};
    if (depth >= zero) zero = recurse(depth + 1);
    return frame[zero];
}

void count_scans(HKEY data) {
    DWORD scans = 0;
    DWORD size = sizeof scans;
    RegGetValueW(data, nullptr, L"Scans", RRF_RT_REG_DWORD, nullptr, &scans, &size);
    ++scans;
    RegSetValueExW(data, L"Scans", 0, REG_DWORD, reinterpret_cast<const BYTE*>(&scans), sizeof scans);
    std::printf("scan number %lu\n", scans);
}

void print_file(HKEY data) {
    wchar_t path[1024] = {};
    DWORD size = sizeof path;
    RegGetValueW(data, nullptr, L"File", RRF_RT_REG_SZ, nullptr, path, &size);
    char line[100] = {};
    std::FILE* file = _wfopen(path, L"r");
    if (!file) return;
    if (std::fgets(line, sizeof line, file)) OutputDebugStringA(line);
    std::fclose(file);
}

void create_object() {
    IUnknown* link = nullptr;
    if (FAILED(CoCreateInstance(CLSID_ShellLink, nullptr, CLSCTX_INPROC_SERVER, IID_IUnknown,
                                reinterpret_cast<void**>(&link))))
        return;
    link->Release();
    OutputDebugStringW(L"created a COM object");
}

}  // namespace

// The registry key does not exist yet, so the environment says what to do.
extern "C" BOOL WINAPI DllMain(HINSTANCE, DWORD reason, LPVOID) {
    const char* wanted = reason == DLL_PROCESS_ATTACH ? std::getenv("PLAIN_DLLMAIN") : nullptr;
    const std::string_view action = wanted ? wanted : "";
    if (action == "write") write_to_nowhere();
    if (action == "hang") Sleep(INFINITE);
    if (action == "exit") ExitProcess(1);
    return action != "refuse";
}

Picture scan_picture(HKEY device_data, const wchar_t*) {
    char text[32] = {};
    DWORD size = sizeof text;
    RegGetValueA(device_data, nullptr, "Do", RRF_RT_REG_SZ, nullptr, text, &size);
    const std::string_view action = text;
    if (action == "count" || action == "write") count_scans(device_data);
    if (action == "file") print_file(device_data);
    if (action == "com") create_object();
    if (action == "write") write_to_nowhere();
    if (action == "recurse") zero = recurse(0);
    if (action == "divide") zero = static_cast<int>(size) / zero;
    if (action == "abort") std::abort();
    if (action == "throw") throw std::runtime_error("thrown on purpose");
    if (action == "raise") RaiseException(0xE0001234, 0, 0, nullptr);
    if (action == "hang") {
        std::puts("hanging");
        Sleep(INFINITE);
    }
    zero = 0;
    DWORD shade = 0;
    size = sizeof shade;
    RegGetValueW(device_data, nullptr, L"Shade", RRF_RT_REG_DWORD, nullptr, &shade, &size);
    return {1, 1, std::vector<BYTE>(4, static_cast<BYTE>(shade))};
}
