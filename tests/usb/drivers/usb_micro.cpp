// A microdriver for the Scanner of devices.py. USB_BUG names a fault for it to have.
#include <wiadef.h>
#include <wiamicro.h>
#include <winioctl.h>
#include <usbscan.h>

#include <algorithm>
#include <string_view>

namespace {

LONG bytes_left = 0;
OVERLAPPED forgotten{};

bool has_bug(std::string_view name) { return name == (std::getenv("USB_BUG") ? std::getenv("USB_BUG") : ""); }

template <class Input>
bool control(HANDLE port, DWORD code, Input input, BYTE* answer = nullptr) {
    DWORD count = 0;
    return DeviceIoControl(port, code, &input, sizeof input, answer, answer ? 1 : 0, &count, nullptr) &&
           (!answer || count == 1);
}

bool poll(HANDLE port, BYTE& ready) { return control(port, IOCTL_READ_REGISTERS, IO_BLOCK{0, 1, &ready, 0}, &ready); }

// The second handle is for reading, as Microsoft's pages suggest for a further pipe.
HRESULT initialize(SCANINFO& info, const char* port) {
    info.BedWidth = 2000;
    info.BedHeight = 1500;
    info.OpticalXResolution = info.OpticalYResolution = 600;
    info.SupportedDataTypes = SUPPORT_COLOR;
    info.RawPixelOrder = WIA_ORDER_BGR;
    info.bNeedDataAlignment = TRUE;
    if (BYTE ready = 0; !poll(info.DeviceIOHandles[0], ready)) {
        if (has_bug("usb-01-loading")) std::abort();
        return E_FAIL;
    }
    info.DeviceIOHandles[1] = CreateFileA(port, GENERIC_READ, FILE_SHARE_READ, nullptr, OPEN_EXISTING, 0, nullptr);
    if (has_bug("usb-01-hang")) control(info.DeviceIOHandles[1], IOCTL_SET_TIMEOUT, USBSCAN_TIMEOUT{});
    return S_OK;
}

void uninitialize(const SCANINFO& info) {
    static BYTE packet[8];
    if (!has_bug("usb-04")) CloseHandle(info.DeviceIOHandles[1]);
    if (has_bug("usb-05"))
        ReadFile(CreateFileA(R"(\\.\Usbscan0)", GENERIC_READ, 0, nullptr, OPEN_EXISTING, FILE_FLAG_OVERLAPPED, nullptr),
                 packet, sizeof packet, nullptr, &forgotten);
}

bool start(const SCANINFO& info) {
    const HANDLE port = info.DeviceIOHandles[0];
    DWORD count = 0;
    if (!control(port, IOCTL_SEND_USB_REQUEST, IO_BLOCK_EX{}) ||
        !(has_bug("usb-03") || control(port, IOCTL_RESET_PIPE, ALL_PIPE)) ||
        !WriteFile(port, &info.Window, sizeof info.Window, &count, nullptr))
        return false;
    bytes_left = 3 * info.Window.xExtent * info.Window.yExtent;
    for (BYTE ready = 0; !ready;) {
        if (!poll(port, ready)) return false;
    }
    return true;
}

}  // namespace

WIAMICRO_API HRESULT MicroEntry(LONG command, PVAL value) {
    if (command == CMD_INITIALIZE) return initialize(*value->pScanInfo, value->szVal);
    if (command == CMD_UNINITIALIZE) return uninitialize(*value->pScanInfo), S_OK;
    return E_NOTIMPL;
}

WIAMICRO_API HRESULT SetPixelWindow(PSCANINFO info, LONG x, LONG y, LONG width, LONG height) {
    info->Window = {x, y, width, height};
    return S_OK;
}

WIAMICRO_API HRESULT Scan(PSCANINFO info, LONG phase, PBYTE buffer, LONG length, LONG* received) {
    *received = 0;
    if (phase == SCAN_FINISHED) return S_OK;
    if (phase == SCAN_FIRST && !start(*info)) return E_FAIL;
    const LONG wanted = std::min(length, bytes_left);
    DWORD count = 0;
    const bool succeeded = ReadFile(info->DeviceIOHandles[1], buffer, wanted, &count, nullptr);
    if (!succeeded && has_bug("usb-01")) std::abort();
    if (!succeeded && !has_bug("usb-02-failure")) return E_FAIL;
    *received = !succeeded || has_bug("usb-02") ? wanted : static_cast<LONG>(count);
    bytes_left -= *received;
    return S_OK;
}
