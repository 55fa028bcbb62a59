// Task memory, strings and registry keys, as far as a driver is answerable for them. Only a host that implements the
// Win32 calls itself can keep it. Any thread may call these.
#pragma once

#include <windows.h>

#include <string>

namespace wia::ledger {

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

}  // namespace wia::ledger
