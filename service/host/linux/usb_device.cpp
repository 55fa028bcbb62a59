// usbscan behind the Win32 subset.
#include "usb_device.hpp"

#include "usbscan_file.hpp"

namespace wia {
namespace {

class UsbDevice final : public win32::Device, public std::enable_shared_from_this<UsbDevice> {
public:
    UsbDevice(std::shared_ptr<usb::UsbscanFile> file, bool overlapped)
        : file_(std::move(file)), is_overlapped_(overlapped) {}

    void close() override { file_->close(); }

    BOOL read(Buffer buffer, LPDWORD done, LPOVERLAPPED overlapped) override {
        return run(done, overlapped, [&](usb::Caller caller) { return file_->read(buffer, std::move(caller)); });
    }
    BOOL write(View data, LPDWORD done, LPOVERLAPPED overlapped) override {
        return run(done, overlapped, [&](usb::Caller caller) { return file_->write(data, std::move(caller)); });
    }
    BOOL control(DWORD code, View in, Buffer out, LPDWORD done, LPOVERLAPPED overlapped) override {
        return run(done, overlapped,
                   [&](usb::Caller caller) { return file_->control(code, in, out, std::move(caller)); });
    }
    bool cancel(bool only_this_thread, LPOVERLAPPED overlapped) override {
        return file_->cancel(only_this_thread ? std::optional(GetCurrentThreadId()) : std::nullopt, overlapped);
    }

private:
    // Without an OVERLAPPED, or on a handle that was not opened for them, the call waits.
    template <class Start>
    BOOL run(LPDWORD done, LPOVERLAPPED overlapped, Start start) {
        std::function<void(usb::Result)> complete;
        if (overlapped) {
            const std::shared_ptr<win32::Event> signal =
                overlapped->hEvent ? win32::object_of<win32::Event>(overlapped->hEvent) : shared_from_this();
            if (!signal) return FALSE;
            win32::begin_overlapped(*overlapped, *signal);
            complete = [overlapped, signal](usb::Result result) {
                win32::end_overlapped(*overlapped, *signal, static_cast<DWORD>(result.status),
                                      static_cast<DWORD>(result.count));
            };
        }
        const usb::Result result = start({.overlapped = overlapped, .on_done = is_overlapped_ ? complete : nullptr});
        if (complete && result.status != usb::Status::pending) complete(result);
        if (done) *done = static_cast<DWORD>(result.count);
        return result.status == usb::Status::success || win32::fail(static_cast<DWORD>(result.status));
    }

    const std::shared_ptr<usb::UsbscanFile> file_;
    const bool is_overlapped_;
};

}  // namespace

std::optional<std::shared_ptr<win32::Device>> open_usb_device(std::string_view name, bool overlapped) {
    if (!usb::Port::is_usb_name(name)) return std::nullopt;
    auto file = usb::Port::instance().open(name);
    return file ? std::make_shared<UsbDevice>(std::move(file), overlapped) : nullptr;
}

}  // namespace wia
