#pragma once

#include <stiusd.h>

#include <wia/installation.hpp>
#include <wia/records.hpp>

namespace wia {

// What the service knows of a device once its driver is loaded.
struct DeviceFacts {
    Installation installation;
    std::string id;
    STI_USD_CAPS reported{};  // By IStiUSD::GetCapabilities.

    DWORD sti_version() const { return reported.dwVersion & ~STI_VERSION_FLAG_MASK; }
    DriverModel model() const { return sti_version() >= 3 ? DriverModel::wia2 : DriverModel::wia1; }
    // The INF decides. Without one, the driver's word for "notifications" is the same bit as for "interrupts".
    DWORD capabilities() const { return installation.capabilities.value_or(reported.dwGenericCaps); }
};

}  // namespace wia
