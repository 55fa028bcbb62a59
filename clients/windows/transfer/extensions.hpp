// The COM classes that a driver's package adds to applications.
#pragma once

#include "com_object.hpp"
#include "connection.hpp"

namespace wia::windows {

// Null if the package registers none of that kind.
const Extension* find_extension(const Connection& connection, std::string_view kind);

// Loads the DLL by its path and not through the registry, which runs with other packages share. Throws an Error.
ComPtr<IUnknown> create_extension(const Extension& extension, REFIID id);

// Null if there is none. If it cannot be created, the user is told so too.
ComPtr<IUnknown> try_extension(const Connection& connection, std::string_view kind, REFIID id);

template <class Interface>
ComPtr<Interface> try_extension(const Connection& connection, std::string_view kind) {
    return ComPtr<Interface>(static_cast<Interface*>(try_extension(connection, kind, __uuidof(Interface)).release()));
}

}  // namespace wia::windows
