#pragma once

#include "driver-base/scanner_device.hpp"
#include "controls.hpp"

namespace drivers {

// A scanner whose paper, cover and button can be worked from a client.
class ControlledScanner : public ScannerDevice {
public:
    // Hears of the button, and of what the user does to the paper, the cover and the cable, as WIA_EVENT ids.
    using Listener = std::function<void(const GUID& event)>;

    virtual const Controls& controls() const = 0;
};

}  // namespace drivers
