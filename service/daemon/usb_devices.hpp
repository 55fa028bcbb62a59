// Decides which device is on which USB link.
#pragma once

#include <wia/descriptor.hpp>

#include "options.hpp"

namespace wia {

// Gives --usb and --usb-record to the device that they are for. Of several models on one link, the one that the USB
// device's ids select is kept. Throws an Error with the cause.
void assign_usb_links(std::vector<InstalledDevice>& devices, const DaemonOptions& options);

// The file that a device's hosts add their transfers to, one after another.
class UsbRecording {
public:
    // Throws an Error if the file cannot be written. What it holds is kept until the first host starts.
    explicit UsbRecording(const std::filesystem::path& file);

    int descriptor() const { return file_.get(); }
    // For the next host, since a device gets another address each time that it is plugged in.
    std::uint8_t next_address();

private:
    Descriptor file_;
    std::uint8_t address_ = 0;
};

}  // namespace wia
