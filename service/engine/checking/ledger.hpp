// Task memory, strings and registry keys, as far as a driver is answerable for them. Only a host that implements the
// Win32 calls itself can keep it. Any thread may call these.
#pragma once

#include <windows.h>

#include <span>
#include <string>

namespace wia::ledger {

// From the host.
void open(void (*leak_checker)());
void allocated(LPVOID block);
// False if the block is the service's, and must not be freed.
bool freeing(LPCVOID block);
void key_opened(HKEY key, HKEY parent, const std::string& path);
void key_written(HKEY key);
void key_closed(HKEY key);
// Runs the leak checker, which needs the driver's module to name its functions.
void look_for_leaks();
// Reports what is left once the driver's module is gone.
void settle();

// False, with a finding, if CoTaskMemFree cannot take this string from drvGetDeviceErrorStr.
bool accepts_error_text(LPCOLESTR text);

// Brackets drvFreeDrvItemContext.
class ContextRelease {
public:
    ContextRelease(const std::string& item, std::span<const BYTE> block);
    ContextRelease(const ContextRelease&) = delete;
    ContextRelease& operator=(const ContextRelease&) = delete;
    ~ContextRelease();

private:
    LPCVOID block_;
};

}  // namespace wia::ledger
