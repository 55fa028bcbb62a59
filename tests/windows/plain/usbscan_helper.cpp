// Scans from the Scanner of tests/usb/devices.py, in reads that ignore its packets.
#include <windows.h>
#include <winioctl.h>
#include <usbscan.h>

extern "C" __declspec(dllexport) BOOL read_page(const wchar_t* port, LONG width, LONG height, BYTE* pixels) {
    const HANDLE device = CreateFileW(port, GENERIC_READ | GENERIC_WRITE, 0, nullptr, OPEN_EXISTING, 0, nullptr);
    const LONG window[] = {0, 0, width, height};
    DWORD count = 0;
    BOOL fine = WriteFile(device, window, sizeof window, &count, nullptr);
    for (BYTE ready = 0; fine && !ready;) {
        IO_BLOCK status{0, 1, &ready, 0};
        fine = DeviceIoControl(device, IOCTL_READ_REGISTERS, &status, sizeof status, &ready, 1, &count, nullptr);
    }
    for (DWORD left = 3 * width * height; fine && left > 0; left -= count, pixels += count)
        fine = ReadFile(device, pixels, left < 7001 ? left : 7001, &count, nullptr);
    CloseHandle(device);
    return fine;
}
