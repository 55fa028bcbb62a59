// usbscan, as both hosts offer it.
#include <cstring>
#include <thread>

#include "exercise.hpp"

namespace {

template <class Out, class In = char>
Out ask(HANDLE port, DWORD code, In in = {}) {
    Out out{};
    DWORD count = 0;
    VERIFY(DeviceIoControl(port, code, &in, sizeof in, &out, sizeof out, &count, nullptr) && count == sizeof out);
    return out;
}

template <class In>
BOOL tell(HANDLE port, DWORD code, In in) {
    DWORD count = 0;
    return DeviceIoControl(port, code, &in, sizeof in, nullptr, 0, &count, nullptr);
}

template <std::size_t size>
struct Raw {
    UCHAR bytes[size];

    bool is(const char* expected) const { return std::memcmp(bytes, expected, size) == 0; }
};

void describe_device() {
    const Owned port(open_port());
    VERIFY(ask<DRV_VERSION>(port, IOCTL_GET_VERSION).major == 1);
    const auto ids = ask<DEVICE_DESCRIPTOR>(port, IOCTL_GET_DEVICE_DESCRIPTOR);
    VERIFY(ids.usVendorId == 0x1209 && ids.usProductId == 4 && ids.usBcdDevice == 0x123);
    const auto sizes = ask<CHANNEL_INFO>(port, IOCTL_GET_CHANNEL_ALIGN_RQST);
    VERIFY(sizes.EventChannelSize == 8 && sizes.uReadDataAlignment == 512 && sizes.uWriteDataAlignment == 512);
    const auto pipes = ask<USBSCAN_PIPE_CONFIGURATION>(port, IOCTL_GET_PIPE_CONFIGURATION);
    VERIFY(pipes.NumberOfPipes == 5 && pipes.PipeInfo[2].PipeType == USBSCAN_PIPE_INTERRUPT);
    VERIFY(pipes.PipeInfo[3].EndpointAddress == 0x81 && pipes.PipeInfo[3].MaximumPacketSize == 64);
    VERIFY(ask<Raw<4>>(port, IOCTL_GET_USB_DESCRIPTOR, USBSCAN_GET_DESCRIPTOR{1, 0, 0}).is("\x12\1\0\2"));
    VERIFY(ask<Raw<5>>(port, IOCTL_GET_USB_DESCRIPTOR, USBSCAN_GET_DESCRIPTOR{2, 0, 0}).is("\x09\2\x4c\0\2"));
    VERIFY(ask<Raw<10>>(port, IOCTL_GET_USB_DESCRIPTOR, USBSCAN_GET_DESCRIPTOR{3, 1, 0x409}).is("\x0a\3w\0i\0a\0d\0"));
    FAILS(ERROR_INSUFFICIENT_BUFFER, tell(port, IOCTL_GET_VERSION, 0));
    FAILS(ERROR_INVALID_PARAMETER, tell(port, IOCTL_SET_TIMEOUT, 0));
    FAILS(ERROR_INVALID_PARAMETER, tell(port, IOCTL_RESET_PIPE, 4));
    FAILS(ERROR_NOT_SUPPORTED, tell(port, 0x80002FFC, 0));
    FAILS(ERROR_FILE_NOT_FOUND, open_port("1") != INVALID_HANDLE_VALUE);
    FAILS(ERROR_FILE_NOT_FOUND, open_port("\\5") != INVALID_HANDLE_VALUE);
}

void make_requests() {
    const Owned port(open_port());
    VERIFY(
        ask<Raw<8>>(port, IOCTL_READ_REGISTERS, IO_BLOCK{0x1234, 8, nullptr, 0x56}).is("\xc0\4\x34\x12\x56\0\x08\0"));
    VERIFY(ask<Raw<8>>(port, IOCTL_SEND_USB_REQUEST, IO_BLOCK_EX{1, 8, nullptr, 2, 0x77, 0x21, TRUE})
               .is("\xc0\x77\1\0\2\0\x08\0"));
    UCHAR one = 0x99;
    VERIFY(tell(port, IOCTL_WRITE_REGISTERS, IO_BLOCK{7, 1, &one, 0}));
    VERIFY(ask<Raw<9>>(port, IOCTL_SEND_USB_REQUEST, IO_BLOCK_EX{0, 9, nullptr, 0, 0x12, 0, TRUE})
               .is("\x40\x0c\7\0\0\0\1\0\x99"));
    FAILS(ERROR_GEN_FAILURE, vendor_request(port, 0x13));
    VERIFY(vendor_request(port, 0x10, "button") && ask<Raw<6>>(port, IOCTL_WAIT_ON_DEVICE_EVENT).is("button"));
}

void read_any_length() {
    const Owned port(open_port());
    const std::string data = pattern(3'000'001);
    VERIFY(send(port, data));
    std::string received;
    for (const DWORD size : {1, 510, 2, 511, 512, 513, 70'000, 2'500'000, 0}) {
        const std::string part = receive(port, size);
        VERIFY(part.size() == size);
        received += part;
    }
    VERIFY(received + receive(port, 4'000'000) == data);
    VERIFY(send(port, "first") && send(port, "second"));
    VERIFY(receive(port, 2) == "fi" && receive(port, 100) == "rst" && receive(port, 100) == "second");
}

void choose_pipes() {
    const Owned usual(open_port()), reader(open_port("\\3")), writer(open_port("\\4"));
    VERIFY(send(writer, "low") && send(usual, "high") && send(reader, "high too"));
    VERIFY(receive(reader, 99) == "low" && receive(usual, 99) == "high" && receive(writer, 99) == "high too");
}

void fail_and_recover() {
    const Owned port(open_port());
    VERIFY(vendor_request(port, 0x11) && send(port, "kept"));
    FAILS(ERROR_GEN_FAILURE, receive(port, 9) != "failed");
    FAILS(ERROR_GEN_FAILURE, receive(port, 9) != "failed");
    VERIFY(tell(port, IOCTL_RESET_PIPE, READ_DATA_PIPE) && receive(port, 1) == "k");
    VERIFY(tell(port, IOCTL_RESET_PIPE, ALL_PIPE) && tell(port, IOCTL_SET_TIMEOUT, USBSCAN_TIMEOUT{1, 0, 0}));
    FAILS(ERROR_SEM_TIMEOUT, receive(port, 9) != "failed");
    VERIFY(send(port, "after") && receive(port, 9) == "after");
}

void overlap() {
    const Owned plain(open_port());
    Owned port(open_port("", FILE_FLAG_OVERLAPPED));
    Overlapped first, second, event;
    OVERLAPPED bare{};
    char one[9] = {}, two[9] = {}, packet[8] = {};
    DWORD count = 0;
    FAILS(ERROR_IO_PENDING, ReadFile(port, one, 9, nullptr, &first));
    FAILS(ERROR_IO_PENDING, ReadFile(port, two, 9, nullptr, &second));
    FAILS(ERROR_IO_PENDING, DeviceIoControl(port, IOCTL_WAIT_ON_DEVICE_EVENT, nullptr, 0, packet, 8, nullptr, &event));
    FAILS(ERROR_IO_INCOMPLETE, GetOverlappedResult(port, &first, &count, FALSE));
    VERIFY(send(plain, "one") && WaitForSingleObject(first.hEvent, INFINITE) == WAIT_OBJECT_0);
    VERIFY(GetOverlappedResult(port, &first, &count, FALSE) && count == 3 && std::string(one) == "one");
    VERIFY(!HasOverlappedIoCompleted(&second) && CancelIoEx(port, &second));
    FAILS(ERROR_OPERATION_ABORTED, GetOverlappedResult(port, &second, &count, TRUE));
    FAILS(ERROR_NOT_FOUND, CancelIoEx(port, &second));

    std::thread([&] { VERIFY(CancelIo(port)); }).join();
    VERIFY(!HasOverlappedIoCompleted(&event) && tell(plain, IOCTL_CANCEL_IO, EVENT_PIPE));
    FAILS(ERROR_OPERATION_ABORTED, GetOverlappedResult(port, &event, &count, TRUE));

    FAILS(ERROR_IO_PENDING, ReadFile(port, two, 9, nullptr, &bare));
    VERIFY(send(plain, "bare") && GetOverlappedResult(port, &bare, &count, TRUE) && count == 4);
    FAILS(ERROR_IO_PENDING, ReadFile(port, two, 9, nullptr, &first));
    VERIFY(CancelIo(port));
    FAILS(ERROR_OPERATION_ABORTED, GetOverlappedResult(port, &first, &count, TRUE));
    FAILS(ERROR_IO_PENDING, ReadFile(port, two, 9, nullptr, &first));
    VERIFY(CloseHandle(port) && HasOverlappedIoCompleted(&first));
    port.handle = nullptr;
}

// A cancel that comes too late must not lose the data.
void race() {
    const Owned plain(open_port()), port(open_port("", FILE_FLAG_OVERLAPPED));
    Overlapped overlapped;
    bool intact = true;
    for (int round = 0; round < 200; ++round) {
        const std::string message = std::to_string(round);
        std::thread sender([&] { send(plain, message); });
        char data[9] = {};
        DWORD count = 0;
        ReadFile(port, data, 9, nullptr, &overlapped);
        CancelIoEx(port, &overlapped);
        intact &= (GetOverlappedResult(port, &overlapped, &count, TRUE) ? data : receive(plain, 9)) == message;
        sender.join();
    }
    VERIFY(intact);

    std::thread blocked([&] { FAILS(ERROR_OPERATION_ABORTED, receive(plain, 9) != "failed"); });
    while (!CancelIoEx(plain, nullptr)) std::this_thread::yield();
    blocked.join();
}

}  // namespace

void exercise_usbscan() {
    for (const auto part :
         {describe_device, make_requests, read_any_length, choose_pipes, fail_and_recover, overlap, race})
        part();
}
