#include "handles.hpp"

#include <map>
#include <mutex>
#include <vector>

#include <wia/text.hpp>
#include "bookkeeper.hpp"

using namespace wia::win32;

namespace {

// Text is stored wide.
struct Entry {
    DWORD type = REG_NONE;
    std::vector<BYTE> data;
};

// Names are stored in lower case.
struct Key : KernelObject {
    std::map<std::string, std::shared_ptr<Key>> subkeys;
    std::map<std::string, Entry> values;
};

struct Registry {
    std::mutex mutex;
    std::map<HKEY, std::shared_ptr<Key>> roots{{HKEY_CLASSES_ROOT, std::make_shared<Key>()},
                                               {HKEY_CURRENT_USER, std::make_shared<Key>()},
                                               {HKEY_LOCAL_MACHINE, std::make_shared<Key>()}};
};

Registry& registry() {
    static auto* instance = new Registry;
    return *instance;
}

std::shared_ptr<Key> key_of(HKEY key) {
    return registry().roots.contains(key) ? registry().roots.at(key) : object_of<Key>(key);
}

std::string folded(LPCSTR name) { return wia::lowercase(name ? name : ""); }
std::string folded(LPCWSTR name) { return wia::lowercase(wia::to_utf8(name ? name : L"")); }

bool is_text(DWORD type) { return type == REG_SZ || type == REG_EXPAND_SZ || type == REG_MULTI_SZ; }

template <class Character>
std::vector<BYTE> bytes_of(const std::basic_string<Character>& text) {
    const auto* first = reinterpret_cast<const BYTE*>(text.data());
    return {first, first + text.size() * sizeof(Character)};
}

LSTATUS open_key(HKEY parent, const std::string& path, bool create, PHKEY result, LPDWORD disposition) {
    if (!result) return ERROR_INVALID_PARAMETER;
    *result = nullptr;
    const std::lock_guard lock(registry().mutex);
    auto key = key_of(parent);
    if (!key) return ERROR_INVALID_HANDLE;
    bool created = false;
    for (const auto& name : wia::split(path, '\\')) {
        if (name.empty()) continue;
        if (!create && !key->subkeys.contains(name)) return ERROR_FILE_NOT_FOUND;
        created = key->subkeys.try_emplace(name, std::make_shared<Key>()).second;
        key = key->subkeys[name];
    }
    if (disposition) *disposition = created ? REG_CREATED_NEW_KEY : REG_OPENED_EXISTING_KEY;
    *result = static_cast<HKEY>(open_handle(key));
    bookkeeper.key_opened(*result, parent, path);
    return ERROR_SUCCESS;
}

LSTATUS query(HKEY handle, const std::string& name, bool narrow, LPDWORD type, LPBYTE data, LPDWORD size) {
    const std::lock_guard lock(registry().mutex);
    const auto key = key_of(handle);
    if (!key) return ERROR_INVALID_HANDLE;
    if (!key->values.contains(name)) return ERROR_FILE_NOT_FOUND;
    Entry entry = key->values[name];
    if (narrow && is_text(entry.type)) {
        entry.data = bytes_of(
            wia::to_utf8({reinterpret_cast<const WCHAR*>(entry.data.data()), entry.data.size() / sizeof(WCHAR)}));
    }
    if (type) *type = entry.type;
    if (!size) return data ? ERROR_INVALID_PARAMETER : ERROR_SUCCESS;
    const bool fits = entry.data.size() <= *size;
    *size = static_cast<DWORD>(entry.data.size());
    if (data && !fits) return ERROR_MORE_DATA;
    if (data) std::copy(entry.data.begin(), entry.data.end(), data);
    return ERROR_SUCCESS;
}

LSTATUS store(HKEY handle, const std::string& name, Entry entry) {
    const std::lock_guard lock(registry().mutex);
    const auto key = key_of(handle);
    if (!key) return ERROR_INVALID_HANDLE;
    bookkeeper.key_written(handle);
    key->values[name] = std::move(entry);
    return ERROR_SUCCESS;
}

}  // namespace

LSTATUS RegCreateKeyExA(HKEY key, LPCSTR path, DWORD, LPSTR, DWORD, REGSAM, LPSECURITY_ATTRIBUTES, PHKEY result,
                        LPDWORD disposition) {
    return open_key(key, folded(path), true, result, disposition);
}

LSTATUS RegCreateKeyExW(HKEY key, LPCWSTR path, DWORD, LPWSTR, DWORD, REGSAM, LPSECURITY_ATTRIBUTES, PHKEY result,
                        LPDWORD disposition) {
    return open_key(key, folded(path), true, result, disposition);
}

LSTATUS RegOpenKeyExA(HKEY key, LPCSTR path, DWORD, REGSAM, PHKEY result) {
    return open_key(key, folded(path), false, result, nullptr);
}

LSTATUS RegOpenKeyExW(HKEY key, LPCWSTR path, DWORD, REGSAM, PHKEY result) {
    return open_key(key, folded(path), false, result, nullptr);
}

LSTATUS RegQueryValueExA(HKEY key, LPCSTR name, LPDWORD, LPDWORD type, LPBYTE data, LPDWORD size) {
    return query(key, folded(name), true, type, data, size);
}

LSTATUS RegQueryValueExW(HKEY key, LPCWSTR name, LPDWORD, LPDWORD type, LPBYTE data, LPDWORD size) {
    return query(key, folded(name), false, type, data, size);
}

LSTATUS RegSetValueExA(HKEY key, LPCSTR name, DWORD, DWORD type, const BYTE* data, DWORD size) {
    if (!is_text(type)) return store(key, folded(name), {type, {data, data + size}});
    return store(key, folded(name), {type, bytes_of(wia::to_wide({reinterpret_cast<const char*>(data), size}))});
}

LSTATUS RegSetValueExW(HKEY key, LPCWSTR name, DWORD, DWORD type, const BYTE* data, DWORD size) {
    return store(key, folded(name), {type, {data, data + size}});
}

LSTATUS RegDeleteTreeW(HKEY key, LPCWSTR path) {
    const std::lock_guard lock(registry().mutex);
    auto parent = key_of(key);
    if (!parent) return ERROR_INVALID_HANDLE;
    if (!path) {
        parent->subkeys.clear();
        parent->values.clear();
        return ERROR_SUCCESS;
    }
    const auto names = wia::split(folded(path), '\\');
    for (const auto& name : names) {
        if (!parent->subkeys.contains(name)) return ERROR_FILE_NOT_FOUND;
        if (&name != &names.back()) parent = parent->subkeys[name];
    }
    parent->subkeys.erase(names.back());
    return ERROR_SUCCESS;
}

LSTATUS RegCloseKey(HKEY key) {
    if (registry().roots.contains(key)) return ERROR_SUCCESS;
    bookkeeper.key_closed(key);
    return object_of<Key>(key) && CloseHandle(key) ? ERROR_SUCCESS : ERROR_INVALID_HANDLE;
}
