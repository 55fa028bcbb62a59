#include "device_data.hpp"

#include <algorithm>
#include <cstring>
#include <memory>

#include "failure.hpp"
#include "text.hpp"

namespace drivers {
namespace {

struct CloseKey {
    void operator()(HKEY key) const { RegCloseKey(key); }
};

}  // namespace

std::optional<std::string> read_device_data(HKEY device_key, std::string_view name) {
    HKEY key = nullptr;
    if (RegOpenKeyExW(device_key, L"DeviceData", 0, KEY_READ, &key) != ERROR_SUCCESS) return std::nullopt;
    const std::unique_ptr<HKEY__, CloseKey> owner(key);

    const std::wstring wide_name = widen(name);
    DWORD type = REG_NONE;
    DWORD bytes = 0;
    if (RegQueryValueExW(key, wide_name.c_str(), nullptr, &type, nullptr, &bytes) != ERROR_SUCCESS) return std::nullopt;
    std::wstring data(bytes / sizeof(WCHAR) + 2, L'\0');
    const LSTATUS status =
        RegQueryValueExW(key, wide_name.c_str(), nullptr, &type, reinterpret_cast<BYTE*>(data.data()), &bytes);
    check(HRESULT_FROM_WIN32(status));

    if (type == REG_DWORD) {
        DWORD number = 0;
        std::memcpy(&number, data.data(), sizeof number);
        return std::to_string(number);
    }
    if (type != REG_SZ && type != REG_EXPAND_SZ && type != REG_MULTI_SZ)
        throw Failure(E_INVALIDARG, "the DeviceData value " + std::string(name) + " must be a string or a number");
    data.erase(data.find_last_not_of(L'\0') + 1);
    std::replace(data.begin(), data.end(), L'\0', L',');
    return narrow(data);
}

}  // namespace drivers
