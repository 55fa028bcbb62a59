// The device, on the port of usbscan. simulator.py plays its part. A failed transfer throws Failure.
#pragma once

#include <cstdint>
#include <memory>

#include <stiusd.h>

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
    void open(IStiDeviceControl& control);
    bool is_online() const;
    void start_scan(const ScanSettings& settings);
    // Fills in the next row from the top, which has width * channels bytes.
    void read_row(std::uint8_t* row);
    // Follows every start_scan, also after a cancel or a failure.
    void end_scan() noexcept;

private:
    struct Closer {
        void operator()(HANDLE handle) const { CloseHandle(handle); }
    };

    template <class Input>
    bool control(DWORD code, Input input, BYTE* answer = nullptr) const;

    std::unique_ptr<void, Closer> port_;
    DWORD row_bytes_ = 0;
};

}  // namespace driver
