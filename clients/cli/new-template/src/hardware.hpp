// The device. Nothing here knows of WIA, so this is the place for your USB or network code.
#pragma once

#include <cstdint>

namespace driver {

// In thousandths of an inch.
constexpr int bed_width = 8500;
constexpr int bed_height = 11000;
constexpr int resolutions[] = {100, 200, 300, 600};

struct ScanSettings {
    int x_resolution, y_resolution;
    int x, y, width, height;   // In pixels.
    int channels;              // 1 for grey, or 3 for blue, green and red. Each is a byte.
    int brightness, contrast;  // From -1000 to 1000.
};

class Hardware {
public:
    bool is_online() const;
    void start_scan(const ScanSettings& settings);
    // Fills in the next row from the top, which has width * channels bytes.
    void read_row(std::uint8_t* row);
    // Follows every start_scan, also after a cancel or a failure.
    void end_scan() noexcept;

private:
    ScanSettings settings_{};
    int next_row_ = 0;
};

}  // namespace driver
