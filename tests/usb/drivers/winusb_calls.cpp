#include <windows.h>
#include <winusb.h>

#include "exercise.hpp"

namespace {

struct Usb {
    WINUSB_INTERFACE_HANDLE handle = nullptr;

    bool write(UCHAR pipe, std::string data) const {
        ULONG count = 0;
        return WinUsb_WritePipe(handle, pipe, reinterpret_cast<UCHAR*>(data.data()), static_cast<ULONG>(data.size()),
                                &count, nullptr) &&
               count == data.size();
    }

    std::string read(UCHAR pipe, ULONG size) const {
        std::string data(size, '\0');
        return WinUsb_ReadPipe(handle, pipe, reinterpret_cast<UCHAR*>(data.data()), size, &size, nullptr)
                   ? data.substr(0, size)
                   : "failed";
    }

    template <class Value>
    bool set(UCHAR pipe, ULONG policy, Value value) const {
        return WinUsb_SetPipePolicy(handle, pipe, policy, sizeof value, &value);
    }

    ULONG get(UCHAR pipe, ULONG policy) const {
        ULONG value = 0, size = sizeof value;
        return WinUsb_GetPipePolicy(handle, pipe, policy, &size, &value) ? value : 999;
    }

    bool tell(UCHAR request) const {
        return WinUsb_ControlTransfer(handle, {0x40, request, 0, 0, 0}, nullptr, 0, nullptr, nullptr);
    }
};

constexpr UCHAR on = 1, off = 0;

void describe(const Usb& usb) {
    UCHAR bytes[200] = {};
    ULONG size = 0;
    VERIFY(WinUsb_GetDescriptor(usb.handle, USB_DEVICE_DESCRIPTOR_TYPE, 0, 0, bytes, 200, &size) && size == 18 &&
           bytes[10] == 4);
    VERIFY(WinUsb_GetDescriptor(usb.handle, USB_STRING_DESCRIPTOR_TYPE, 1, 0x409, bytes, 200, &size) && size == 10);
    VERIFY(WinUsb_GetDescriptor(usb.handle, USB_CONFIGURATION_DESCRIPTOR_TYPE, 0, 0, bytes, 200, &size) && size == 76);
    const auto* const second = WinUsb_ParseConfigurationDescriptor(
        reinterpret_cast<PUSB_CONFIGURATION_DESCRIPTOR>(bytes), bytes, 1, -1, -1, -1, -1);
    VERIFY(second && second->bNumEndpoints == 2);
    size = 1;
    VERIFY(WinUsb_QueryDeviceInformation(usb.handle, DEVICE_SPEED, &size, bytes) && bytes[0] == HighSpeed);
    USB_INTERFACE_DESCRIPTOR setting{};
    VERIFY(WinUsb_QueryInterfaceSettings(usb.handle, 0, &setting) && setting.bNumEndpoints == 5);
    FAILS(ERROR_NO_MORE_ITEMS, WinUsb_QueryInterfaceSettings(usb.handle, 1, &setting));
    WINUSB_PIPE_INFORMATION pipe{};
    VERIFY(WinUsb_QueryPipe(usb.handle, 0, 2, &pipe) && pipe.PipeId == 0x83 && pipe.PipeType == UsbdPipeTypeInterrupt);
    VERIFY(WinUsb_SetCurrentAlternateSetting(usb.handle, 0) && WinUsb_GetCurrentAlternateSetting(usb.handle, bytes) &&
           bytes[0] == 0);
    ULONG delay = 77;
    VERIFY(WinUsb_SetPowerPolicy(usb.handle, SUSPEND_DELAY, 4, &delay));
    size = 4;
    VERIFY(WinUsb_GetPowerPolicy(usb.handle, SUSPEND_DELAY, &size, bytes) && bytes[0] == 77);

    Usb other;
    VERIFY(WinUsb_GetAssociatedInterface(usb.handle, 0, &other.handle));
    VERIFY(other.write(0x07, "other") && other.read(0x86, 9) == "other");
    VERIFY(WinUsb_ControlTransfer(other.handle, {0xA1, 9, 0, 0, 0}, bytes, 8, &size, nullptr) && bytes[4] == 1 &&
           bytes[6] == 8);
    FAILS(ERROR_INVALID_PARAMETER, other.write(0x05, "not its pipe"));
    VERIFY(WinUsb_Free(other.handle));
    FAILS(ERROR_INVALID_HANDLE, WinUsb_Free(other.handle));
    FAILS(ERROR_NO_MORE_ITEMS, WinUsb_GetAssociatedInterface(usb.handle, 1, &other.handle));
}

void keep_policies(const Usb& usb) {
    VERIFY(usb.get(0, PIPE_TRANSFER_TIMEOUT) == 5000 && usb.get(0x81, PIPE_TRANSFER_TIMEOUT) == 0);
    VERIFY(usb.get(0x81, ALLOW_PARTIAL_READS) == 1 && usb.get(0x81, RAW_IO) == 0);
    FAILS(ERROR_INVALID_PARAMETER, usb.set(0x81, MAXIMUM_TRANSFER_SIZE, 1UL));

    VERIFY(usb.write(2, "abc") && usb.read(0x81, 1) == "a" && usb.read(0x81, 1) == "b" &&
           WinUsb_FlushPipe(usb.handle, 0x81));
    VERIFY(usb.set(0x81, AUTO_FLUSH, on) && usb.write(2, "def") && usb.read(0x81, 1) == "d");
    VERIFY(usb.set(0x81, ALLOW_PARTIAL_READS, off) && usb.write(2, "ghi"));
    FAILS(ERROR_GEN_FAILURE, usb.read(0x81, 1) != "failed");
    VERIFY(usb.set(0x81, IGNORE_SHORT_PACKETS, on) && usb.write(2, "jk") && usb.write(2, "l") &&
           usb.read(0x81, 3) == "jkl");
    VERIFY(usb.set(0x81, IGNORE_SHORT_PACKETS, off) && usb.set(0x81, RAW_IO, on));
    FAILS(ERROR_INVALID_FUNCTION, usb.read(0x81, 63) != "failed");

    VERIFY(usb.set(2, SHORT_PACKET_TERMINATE, on) && usb.write(2, pattern(64)) && usb.write(2, "m"));
    VERIFY(usb.read(0x81, 64) == pattern(64) && usb.read(0x81, 64).empty() && usb.read(0x81, 64) == "m");
    VERIFY(usb.set(0x81, PIPE_TRANSFER_TIMEOUT, 20UL));
    FAILS(ERROR_SEM_TIMEOUT, usb.read(0x81, 64) != "failed");

    VERIFY(usb.tell(0x11) && usb.write(5, "n") && usb.read(0x84, 9) == "failed" && usb.read(0x84, 9) == "failed");
    VERIFY(WinUsb_ResetPipe(usb.handle, 0x84) && usb.read(0x84, 9) == "n");
    VERIFY(usb.set(0x84, AUTO_CLEAR_STALL, on) && usb.tell(0x11) && usb.write(5, "o"));
    VERIFY(usb.read(0x84, 9) == "failed" && usb.read(0x84, 9) == "o");
}

void overlap_pipes(const Usb& usb) {
    Overlapped overlapped;
    UCHAR data[9];
    DWORD count = 0;
    FAILS(ERROR_IO_PENDING, WinUsb_ReadPipe(usb.handle, 0x84, data, 9, nullptr, &overlapped));
    VERIFY(usb.write(5, "pq") && WinUsb_GetOverlappedResult(usb.handle, &overlapped, &count, TRUE) && count == 2);
    FAILS(ERROR_IO_PENDING, WinUsb_ReadPipe(usb.handle, 0x83, data, 8, nullptr, &overlapped));
    VERIFY(WinUsb_AbortPipe(usb.handle, 0x83));
    FAILS(ERROR_OPERATION_ABORTED, WinUsb_GetOverlappedResult(usb.handle, &overlapped, &count, TRUE));
}

}  // namespace

void exercise_winusb() {
    const Owned port(open_port("", FILE_FLAG_OVERLAPPED));
    Usb usb;
    FAILS(ERROR_INVALID_HANDLE, WinUsb_Initialize(GetCurrentProcess(), &usb.handle));
    VERIFY(WinUsb_Initialize(port, &usb.handle));
    for (const auto part : {describe, keep_policies, overlap_pipes}) part(usb);
    VERIFY(WinUsb_Free(usb.handle));
}
