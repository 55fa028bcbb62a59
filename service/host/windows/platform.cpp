// The Windows host, which runs under Wine. The daemon gives it the channel as Linux descriptor 3.
#include "../platform.hpp"

#include <objbase.h>

#include <cstdio>

#include "../host.hpp"
#include "com.hpp"
#include "crash_report.hpp"
#include "exported.hpp"
#include "port.hpp"
#include "usb/hooks.hpp"
#include "wine_path.hpp"

namespace wia::platform {
namespace {

HANDLE channel = nullptr;

// Null if there is no such descriptor.
HANDLE handle_of(HostDescriptor descriptor) {
    using Convert = LONG __cdecl(HostDescriptor descriptor, unsigned access, unsigned attributes, HANDLE* handle);
    Convert* const convert = exported<Convert>(L"ntdll.dll", "wine_server_fd_to_handle");
    HANDLE handle = nullptr;
    return convert && convert(descriptor, GENERIC_READ | GENERIC_WRITE | SYNCHRONIZE, 0, &handle) == 0 ? handle
                                                                                                       : nullptr;
}

template <class Byte, class Move>
bool move_all(HANDLE handle, std::span<Byte> bytes, Move move) {
    for (DWORD count = 0; !bytes.empty(); bytes = bytes.subspan(count)) {
        if (!move(handle, bytes.data(), static_cast<DWORD>(bytes.size()), &count, nullptr) || count == 0) return false;
    }
    return true;
}

class HandleStream final : public usb::Stream {
public:
    explicit HandleStream(HANDLE handle) : handle_(handle) {}

    bool read(usb::Buffer bytes) override { return move_all(handle_.get(), bytes, ReadFile); }
    bool write(usb::View bytes) override { return move_all(handle_.get(), bytes, WriteFile); }

private:
    OwnedHandle handle_;
};

// OutputDebugString raises this exception for a debugger to see.
LONG CALLBACK print_debug_string(EXCEPTION_POINTERS* pointers) {
    const EXCEPTION_RECORD& record = *pointers->ExceptionRecord;
    if (record.ExceptionCode != static_cast<DWORD>(DBG_PRINTEXCEPTION_C) || record.NumberParameters < 2)
        return EXCEPTION_CONTINUE_SEARCH;
    const char* text = reinterpret_cast<const char*>(record.ExceptionInformation[1]);
    std::fprintf(stderr, std::string_view(text).ends_with('\n') ? "%s" : "%s\n", text);
    return EXCEPTION_CONTINUE_EXECUTION;
}

}  // namespace

std::size_t read_channel(std::span<char> buffer) {
    DWORD count = 0;
    return ReadFile(channel, buffer.data(), static_cast<DWORD>(buffer.size()), &count, nullptr) ? count : 0;
}

bool write_channel(std::string_view bytes) { return move_all(channel, std::span(bytes), WriteFile); }

std::unique_ptr<usb::Stream> inherited_stream(HostDescriptor descriptor) {
    return std::make_unique<HandleStream>(handle_of(descriptor));
}

// Without a device, the hooks only tell that the driver looked for one.
void offer_usb(const Installation& installation) {
    const bool has_device = usb::Port::instance().is_attached();
    try {
        hook_files();
        if (!has_device && installation.usb_driver == UsbDriver::none) return;
        hook_discovery(installation);
        hook_winusb();
    } catch (const Error& error) {
        if (has_device)
            throw Error::usage(cat("this Wine cannot show a USB device to a driver, because ", error.what(),
                                   "; use Wine 8 to 10, or build the driver as a .so"));
    }
}

std::string host_path(const std::string& linux_path) { return wine_path(linux_path); }

}  // namespace wia::platform

extern "C" __declspec(dllexport) int wiad_run_host(bool only_start_wine) {
    if (only_start_wine) return 0;
    wia::platform::channel = wia::platform::handle_of(wia::HostDescriptor::channel);
    if (!wia::platform::channel) {
        std::fputs("wia-host is started by wiad. To run a driver, use: wia --driver FILE tree\n", stderr);
        return 2;
    }
    std::setvbuf(stdout, nullptr, _IONBF, 0);
    std::setvbuf(stderr, nullptr, _IONBF, 0);
    SetErrorMode(SEM_FAILCRITICALERRORS | SEM_NOGPFAULTERRORBOX | SEM_NOOPENFILEERRORBOX);
    AddVectoredExceptionHandler(FALSE, wia::platform::print_debug_string);
    wia::install_crash_report();
    // Drivers create COM objects without initialising COM, as the service's threads are in the multithreaded apartment.
    CoInitializeEx(nullptr, COINIT_MULTITHREADED);
    return wia::run_host();
}

// A driver that is linked with MinGW's libwiaservc.a imports this name, and calls it before its own DllMain.
extern "C" __declspec(dllexport) BOOL WINAPI DllEntryPoint(HINSTANCE, DWORD, LPVOID) { return TRUE; }
