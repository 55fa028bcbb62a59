#pragma once

#include <wia/installation.hpp>

namespace wia {

// The registry key that a driver gets in IStiUSD::Initialize. It starts with the installation's values alone, and is
// deleted with this object.
class DeviceKey {
public:
    explicit DeviceKey(const Installation& installation);
    DeviceKey(const DeviceKey&) = delete;
    DeviceKey& operator=(const DeviceKey&) = delete;
    ~DeviceKey();

    HKEY handle() const { return key_; }
    // False once the driver has closed the handle.
    bool is_open() const;

private:
    std::wstring path_;
    HKEY key_ = nullptr;
};

// Below a volatile key, which lasts no longer than Wine runs.
void store_volatile(HKEY parent, const RegistryValue& value);

}  // namespace wia
