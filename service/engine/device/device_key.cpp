#include "device_key.hpp"

#include <wia/error.hpp>
#include <wia/text.hpp>

namespace wia {
namespace {

// Its presence tells this key from another that has been given the same handle.
constexpr const wchar_t* marker = L"wiadDeviceKey";

HKEY create_key(HKEY parent, const std::wstring& path, DWORD options = REG_OPTION_NON_VOLATILE) {
    HKEY key = nullptr;
    const LSTATUS status =
        RegCreateKeyExW(parent, path.c_str(), 0, nullptr, options, KEY_ALL_ACCESS, nullptr, &key, nullptr);
    if (status != ERROR_SUCCESS)
        throw Error::from_call(cat("creating the registry key ", to_utf8(path)), HRESULT_FROM_WIN32(status));
    return key;
}

template <class Element>
void set_value(HKEY key, const std::string& name, DWORD type, const Element* data, std::size_t count) {
    RegSetValueExW(key, to_wide(name).c_str(), 0, type, reinterpret_cast<const BYTE*>(data),
                   static_cast<DWORD>(count * sizeof(Element)));
}

void store(HKEY device_key, const RegistryValue& value, DWORD options = REG_OPTION_NON_VOLATILE) {
    const HKEY roots[] = {device_key, HKEY_CLASSES_ROOT, HKEY_LOCAL_MACHINE, HKEY_CURRENT_USER};
    HKEY key = create_key(roots[static_cast<std::size_t>(value.root)], to_wide(value.key), options);
    if (const auto* number = std::get_if<std::uint32_t>(&value.data)) {
        set_value(key, value.name, REG_DWORD, number, 1);
    } else if (const auto* bytes = std::get_if<Bytes>(&value.data)) {
        set_value(key, value.name, REG_BINARY, bytes->data(), bytes->size());
    } else {
        const auto* texts = std::get_if<std::vector<std::string>>(&value.data);
        const std::wstring text = to_wide(texts ? join(*texts, {"\0", 1}) + '\0' : std::get<std::string>(value.data));
        set_value(key, value.name, texts ? REG_MULTI_SZ : REG_SZ, text.c_str(), text.size() + 1);
    }
    RegCloseKey(key);
}

}  // namespace

void store_volatile(HKEY parent, const RegistryValue& value) { store(parent, value, REG_OPTION_VOLATILE); }

DeviceKey::DeviceKey(const Installation& installation)
    : path_(to_wide(cat("Software\\wiad\\", GetCurrentProcessId()))) {
    RegDeleteTreeW(HKEY_CURRENT_USER, path_.c_str());
    key_ = create_key(HKEY_CURRENT_USER, path_);
    RegCloseKey(create_key(key_, L"DeviceData"));
    store(key_, {.name = to_utf8(marker), .data = 1U});
    store(key_, {.name = "FriendlyName", .data = installation.name});
    if (installation.capabilities)
        store(key_, {.name = "Capabilities", .data = std::uint32_t{*installation.capabilities}});
    for (const RegistryValue& value : installation.registry) store(key_, value);
    store(key_, {.name = "CreateFileName", .data = installation.port});
}

DeviceKey::~DeviceKey() {
    if (is_open()) RegCloseKey(key_);
    RegDeleteTreeW(HKEY_CURRENT_USER, path_.c_str());
}

bool DeviceKey::is_open() const {
    return RegQueryValueExW(key_, marker, nullptr, nullptr, nullptr, nullptr) == ERROR_SUCCESS;
}

}  // namespace wia
