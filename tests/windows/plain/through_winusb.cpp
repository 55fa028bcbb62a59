// Finds the Scanner of tests/usb/devices.py by the interface that the INF gives it, and scans through WinUSB.
#include <windows.h>
#include <setupapi.h>
#include <winusb.h>

#include <string>

#include "hooks.hpp"

namespace {

constexpr GUID own_interface{0x5B0E6C1A, 0x7D34, 0x4F58, {0x9A, 0x21, 0xC3, 0xE8, 0xD4, 0xF6, 0x0B, 0x18}};

// Empty unless there is exactly one.
std::wstring find_device() {
    const HDEVINFO devices =
        SetupDiGetClassDevsW(&own_interface, nullptr, nullptr, DIGCF_PRESENT | DIGCF_DEVICEINTERFACE);
    SP_DEVICE_INTERFACE_DATA found{sizeof found}, other{sizeof other};
    std::vector<BYTE> room(1024);
    auto* const detail = reinterpret_cast<SP_DEVICE_INTERFACE_DETAIL_DATA_W*>(room.data());
    detail->cbSize = sizeof *detail;
    const bool is_alone = SetupDiEnumDeviceInterfaces(devices, nullptr, &own_interface, 0, &found) &&
                          (found.Flags & SPINT_ACTIVE) &&
                          !SetupDiEnumDeviceInterfaces(devices, nullptr, &own_interface, 1, &other) &&
                          SetupDiGetDeviceInterfaceDetailW(devices, &found, detail, 1024, nullptr, nullptr);
    SetupDiDestroyDeviceInfoList(devices);
    return is_alone ? detail->DevicePath : L"";
}

bool read_page(WINUSB_INTERFACE_HANDLE usb, Picture& picture) {
    UCHAR in = 0, out = 0;
    WINUSB_PIPE_INFORMATION pipe{};
    for (UCHAR index = 0; WinUsb_QueryPipe(usb, 0, index, &pipe); ++index) {
        if (pipe.PipeType == UsbdPipeTypeBulk) (USB_ENDPOINT_DIRECTION_IN(pipe.PipeId) ? in : out) = pipe.PipeId;
    }
    LONG window[] = {0, 0, picture.width, picture.height};
    ULONG count = 0;
    bool fine = WinUsb_WritePipe(usb, out, reinterpret_cast<UCHAR*>(window), sizeof window, &count, nullptr);
    for (UCHAR ready = 0; fine && !ready;)
        fine = WinUsb_ControlTransfer(usb, {0xC0, 0x0C, 0, 0, 1}, &ready, 1, &count, nullptr);
    for (ULONG done = 0; fine && done < picture.pixels.size(); done += count)
        fine = WinUsb_ReadPipe(usb, in, &picture.pixels[done], static_cast<ULONG>(picture.pixels.size() - done), &count,
                               nullptr);
    return fine;
}

}  // namespace

Picture scan_picture(HKEY, const wchar_t*) {
    const HANDLE device = CreateFileW(find_device().c_str(), GENERIC_READ | GENERIC_WRITE, 0, nullptr, OPEN_EXISTING,
                                      FILE_FLAG_OVERLAPPED, nullptr);
    Picture picture{200, 150, std::vector<BYTE>(3 * 200 * 150)};
    WINUSB_INTERFACE_HANDLE usb = nullptr;
    if (!WinUsb_Initialize(device, &usb) || !read_page(usb, picture)) picture = {};
    WinUsb_Free(usb);
    CloseHandle(device);
    return picture;
}
