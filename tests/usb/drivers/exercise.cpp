#include "exercise.hpp"

#include <wiadef.h>

#include <atomic>
#include <chrono>
#include <cstdio>

namespace {

std::atomic<int> verified = 0;

// For the benchmark.
template <class Work>
void time(int times, Work work) {
    const Owned port(open_port());
    for (int batch = 0; batch < 15; ++batch) {
        const auto start = std::chrono::steady_clock::now();
        for (int i = 0; i < times; ++i) VERIFY(work(port));
        const std::chrono::nanoseconds taken = std::chrono::steady_clock::now() - start;
        std::fprintf(stderr, "nanoseconds %d\n", static_cast<int>(taken.count() / times));
    }
}

}  // namespace

void verify(bool holds, const char* expression, int line) {
    const DWORD error = GetLastError();
    ++verified;
    if (!holds) std::fprintf(stderr, "WRONG at line %d, error %d: %s\n", line, static_cast<int>(error), expression);
}

HANDLE open_port(const char* suffix, DWORD flags) {
    return CreateFileA((std::string(R"(\\.\USBSCAN0)") + suffix).c_str(), GENERIC_READ | GENERIC_WRITE, 0, nullptr,
                       OPEN_EXISTING, flags, nullptr);
}

std::string pattern(std::size_t size) {
    std::string bytes;
    while (bytes.size() < size) bytes += static_cast<char>(bytes.size() % 251);
    return bytes;
}

bool send(HANDLE port, const std::string& data) {
    DWORD count = 0;
    return WriteFile(port, data.data(), static_cast<DWORD>(data.size()), &count, nullptr) && count == data.size();
}

std::string receive(HANDLE port, DWORD size) {
    std::string data(size, '\0');
    return ReadFile(port, data.data(), size, &size, nullptr) ? data.substr(0, size) : "failed";
}

bool vendor_request(HANDLE port, UCHAR request, std::string data) {
    IO_BLOCK_EX block{0, static_cast<UINT>(data.size()), reinterpret_cast<PUCHAR>(data.data()), 0, request, 0, FALSE};
    DWORD count = 0;
    return DeviceIoControl(port, IOCTL_SEND_USB_REQUEST, &block, sizeof block, nullptr, 0, &count, nullptr);
}

STDAPI DllGetClassObject(REFCLSID, REFIID, LPVOID*) {
    const std::string wanted = std::getenv("USB_EXERCISE");
    if (wanted == "usbscan") exercise_usbscan();
    if (wanted == "exchange")
        time(1000,
             [message = pattern(64)](HANDLE port) { return send(port, message) && receive(port, 64) == message; });
    if (wanted == "megabyte")
        time(400, [band = std::string(1 << 20, 0)](HANDLE port) mutable {
            DWORD count = 0;
            return ReadFile(port, band.data(), 1 << 20, &count, nullptr) && count == band.size();
        });
#ifdef _WIN32
    if (wanted == "windows") exercise_windows();
    if (wanted == "winusb") exercise_winusb();
#endif
    std::fprintf(stderr, "verified %d\n", verified.load());
    return E_ABORT;
}
