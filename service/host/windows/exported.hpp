#pragma once

#include <windows.h>

namespace wia {

// A function of a system DLL, which then stays loaded. Null if there is none.
template <class Function>
Function* exported(const wchar_t* library, const char* name) {
    const HMODULE module = LoadLibraryW(library);
    return module ? reinterpret_cast<Function*>(reinterpret_cast<void (*)()>(GetProcAddress(module, name))) : nullptr;
}

}  // namespace wia
