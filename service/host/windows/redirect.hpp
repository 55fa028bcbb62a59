// Puts our functions in the place of Wine's. It rewrites only tables of the PE format, and no code, so it does not
// depend on how a version of Wine was compiled.
#pragma once

#include <windows.h>

namespace wia {

// Every module, loaded now or later, and GetProcAddress then get `replacement`. Gives the function that it replaces,
// or null if there is none. Throws an Error if the module has no room.
FARPROC redirect_export(HMODULE module, const char* name, FARPROC replacement);
// The same for the calls of one module alone.
void redirect_import(HMODULE importer, FARPROC original, FARPROC replacement);

template <class Function>
FARPROC as_procedure(Function* function) {
    return reinterpret_cast<FARPROC>(reinterpret_cast<void (*)()>(function));
}

// What `hook` has replaced.
template <auto hook>
inline decltype(hook) original = nullptr;

template <auto hook>
bool redirect(HMODULE module, const char* name) {
    original<hook> = reinterpret_cast<decltype(hook)>(reinterpret_cast<void (*)()>(GetProcAddress(module, name)));
    return redirect_export(module, name, as_procedure(hook)) != nullptr;
}

}  // namespace wia
