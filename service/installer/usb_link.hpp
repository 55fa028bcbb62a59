// What a user says is on a device's USB port. docs/usb.md describes the forms.
#pragma once

#include <filesystem>

#include <wia/checking.hpp>

namespace wia {

struct UsbLink {
    enum class Kind { simulator, recording, remote, local };

    // Relative paths start at `folder`, where a simulator runs too. Throws a usage Error that lists the forms.
    UsbLink(std::string_view written, std::filesystem::path start);

    UsbPeer peer() const;

    Kind kind = Kind::simulator;
    std::string text;  // As it was written.
    std::filesystem::path folder;
    std::vector<std::string> parts;  // The command; the file; host, port and bus id; or VID:PID.
};

}  // namespace wia
