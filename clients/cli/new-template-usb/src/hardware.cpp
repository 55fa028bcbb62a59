#include "hardware.hpp"

#include <winioctl.h>
#include <usbscan.h>

#include "com.hpp"

namespace driver {
namespace {

// The device's vendor requests. A scan is ordered by writing its ScanSettings to the bulk pipe.
constexpr IO_BLOCK_EX get_status{0, 1, nullptr, 0, 1, 0xC0, TRUE};
constexpr IO_BLOCK_EX stop{0, 0, nullptr, 0, 2, 0x40, FALSE};

void require(bool success) {
    if (!success) throw Failure{WIA_ERROR_DEVICE_COMMUNICATION};
}

}  // namespace

// An answer is one byte.
template <class Input>
bool Hardware::control(DWORD code, Input input, BYTE* answer) const {
    const DWORD wanted = answer ? 1 : 0;
    DWORD count = 0;
    return DeviceIoControl(port_.get(), code, &input, sizeof input, answer, wanted, &count, nullptr) && count >= wanted;
}

void Hardware::open(IStiDeviceControl& service) {
    WCHAR name[MAX_PATH] = {};
    check(service.GetMyDevicePortName(name, MAX_PATH));
    const HANDLE port = CreateFileW(name, GENERIC_READ | GENERIC_WRITE, FILE_SHARE_READ | FILE_SHARE_WRITE, nullptr,
                                    OPEN_EXISTING, 0, nullptr);
    require(port != INVALID_HANDLE_VALUE);
    port_.reset(port);
    require(control(IOCTL_SET_TIMEOUT, USBSCAN_TIMEOUT{20, 20, 0}));
}

bool Hardware::is_online() const {
    BYTE ready = 0;
    return control(IOCTL_SEND_USB_REQUEST, get_status, &ready) && ready;
}

// The last scan may have left data behind, or a pipe stalled.
void Hardware::start_scan(const ScanSettings& settings) {
    require(control(IOCTL_SEND_USB_REQUEST, stop) && control(IOCTL_RESET_PIPE, ALL_PIPE));
    DWORD count = 0;
    require(WriteFile(port_.get(), &settings, sizeof settings, &count, nullptr) && count == sizeof settings);
    row_bytes_ = settings.width * settings.channels;
}

// A read may succeed with fewer bytes than were asked for.
void Hardware::read_row(std::uint8_t* row) {
    for (DWORD done = 0, count = 0; done < row_bytes_; done += count)
        require(ReadFile(port_.get(), row + done, row_bytes_ - done, &count, nullptr) && count > 0);
}

void Hardware::end_scan() noexcept { control(IOCTL_SEND_USB_REQUEST, stop); }

}  // namespace driver
