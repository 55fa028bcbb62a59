#include "extensions.hpp"

#include <algorithm>

namespace wia::windows {

const Extension* find_extension(const Connection& connection, std::string_view kind) {
    const auto found = std::ranges::find(connection.extensions(), lowercase(kind), &Extension::kind);
    return found == connection.extensions().end() ? nullptr : &*found;
}

ComPtr<IUnknown> create_extension(const Extension& extension, REFIID id) {
    if (extension.server.empty())
        throw Error(REGDB_E_CLASSNOTREG, "the package has no DLL for the class " + guid_text(extension.class_id));
    const std::string name = extension.server.substr(extension.server.rfind('\\') + 1);
    const HMODULE module = LoadLibraryExW(to_wide(extension.server).c_str(), nullptr, LOAD_WITH_ALTERED_SEARCH_PATH);
    if (!module) throw Error::from_call("loading " + name, HRESULT_FROM_WIN32(GetLastError()));
    const auto get_class =
        reinterpret_cast<LPFNGETCLASSOBJECT>(reinterpret_cast<void (*)()>(GetProcAddress(module, "DllGetClassObject")));
    if (!get_class) throw Error(CO_E_ERRORINDLL, name + " does not export DllGetClassObject");
    IClassFactory* lent = nullptr;
    require(get_class(extension.class_id, IID_PPV_ARGS(&lent)), "DllGetClassObject of " + name);
    const ComPtr<IClassFactory> factory(&required(lent, "the class factory"));
    IUnknown* object = nullptr;
    require(factory->CreateInstance(nullptr, id, reinterpret_cast<void**>(&object)), "CreateInstance of " + name);
    return ComPtr<IUnknown>(&required(object, "the new object"));
}

ComPtr<IUnknown> try_extension(const Connection& connection, std::string_view kind, REFIID id) {
    const Extension* extension = find_extension(connection, kind);
    try {
        return extension ? create_extension(*extension, id) : nullptr;
    } catch (const Error& error) {
        tell(cat("note: the driver's ", kind, " is left out: ", error.what()));
        return nullptr;
    }
}

}  // namespace wia::windows
