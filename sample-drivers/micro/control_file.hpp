// A microdriver has no properties of its own, so its simulated hardware takes orders from lines added to a file.
#pragma once

#include <filesystem>

#include "simulation/controls.hpp"

namespace drivers {

class ControlFile {
public:
    // The file is the one that DeviceData\ControlFile names. There need be none.
    explicit ControlFile(HKEY device_key);

    // Carries out the whole lines that are new. A bad one is reported to the debugger.
    void follow(const Controls& controls);

private:
    std::filesystem::path path_;
    std::streamoff followed_ = 0;
};

}  // namespace drivers
