#pragma once

#include <wiakit/base.h>

#include <span>
#include <string>

namespace wia {

// Hears where memory changes hands between driver and service. This one knows nothing, as on Windows.
class AllocationMonitor {
public:
    virtual ~AllocationMonitor() = default;

    // These bracket drvFreeDrvItemContext.
    virtual void before_freeing_context(const std::string& /*item*/, std::span<const BYTE> /*block*/) {}
    virtual void after_freeing_context(std::span<const BYTE> /*block*/) {}
    // False if CoTaskMemFree cannot take this string from drvGetDeviceErrorStr.
    virtual bool may_free_error_text(LPCOLESTR) { return true; }

    // A host may replace it before the driver is loaded.
    static AllocationMonitor*& current() {
        static AllocationMonitor ignorant;
        static AllocationMonitor* monitor = &ignorant;
        return monitor;
    }
};

}  // namespace wia
