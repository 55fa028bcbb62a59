// The simulators of devices.py.
#pragma once

#include "support.hpp"

namespace wia::test {

inline std::string simulator_command(std::string_view name) {
    return cat("python3 -S '", (source_folder() / "tests/usb/devices.py").native(), "' ", name);
}

inline std::string simulator(std::string_view name) { return "exec:" + simulator_command(name); }

inline Words usb_micro(Host host, const std::string& link) {
    return {"--driver", test_driver(host, "usb_micro"), "--usb", link};
}

// Whether the file holds the Scanner's page, at this size.
inline bool is_scanners_page(const std::string& file, std::uint32_t width, std::uint32_t height) {
    const Image page = images_in(file).at(0);
    bool same = page.info.width == width && page.info.height == height;
    for (std::uint32_t y = 0; same && y < height; ++y) {
        for (std::uint32_t x = 0; x < width; ++x)
            same &= page.rgb(x, y) == ((x * y & 255) << 16 | (y & 255) << 8 | (x & 255));
    }
    return same;
}

}  // namespace wia::test
