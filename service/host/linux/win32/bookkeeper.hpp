#pragma once

#include <windows.h>

#include <string>

namespace wia::win32 {

// Hears of task memory and registry keys. It is set before any other thread starts.
struct Bookkeeper {
    void (*allocated)(LPVOID block) = [](LPVOID) {};
    // May forbid it.
    bool (*freeing)(LPCVOID block) = [](LPCVOID) { return true; };
    void (*key_opened)(HKEY key, HKEY parent, const std::string& path) = [](HKEY, HKEY, const std::string&) {};
    void (*key_written)(HKEY key) = [](HKEY) {};
    void (*key_closed)(HKEY key) = [](HKEY) {};
};

inline Bookkeeper bookkeeper;

}  // namespace wia::win32
