// The local server of the device managers, which every run in a prefix shares. It is a Windows service, so that Wine
// starts it apart from any run, and ends it with the prefix.
#pragma once

#include <string>

namespace wia::windows {

constexpr std::wstring_view serve_argument = L"--serve";

// Registers the classes in the place of Wine's, and returns once they are served. Throws an Error.
void offer_classes(const std::wstring& launcher);
// The service's main function.
int serve_classes();

}  // namespace wia::windows
