#include <wia/error.hpp>
#include <wia/text.hpp>

#include "device_server.hpp"
#include "links.hpp"

#ifndef WIAD_HAS_LIBUSB

void wia::usb::serve_local_device(Stream&, DeviceIds) {
    throw Error::usage("this wiad was built without libusb; on Debian, install libusb-1.0-0-dev and build it again");
}

#else

#include <libusb.h>

#include <algorithm>
#include <map>
#include <memory>
#include <set>
#include <thread>

namespace wia::usb {
namespace {

template <auto release>
struct Release {
    void operator()(auto* object) const { release(object); }
};
template <class Object, auto release>
using Owned = std::unique_ptr<Object, Release<release> >;

WireStatus from_transfer(libusb_transfer_status status) {
    switch (status) {
    case LIBUSB_TRANSFER_COMPLETED: return WireStatus::ok;
    case LIBUSB_TRANSFER_CANCELLED: return WireStatus::unlinked;
    case LIBUSB_TRANSFER_STALL: return WireStatus::stall;
    case LIBUSB_TRANSFER_NO_DEVICE: return WireStatus::no_device;
    case LIBUSB_TRANSFER_OVERFLOW: return WireStatus::overflow;
    default: return WireStatus::protocol_error;
    }
}

WireStatus from_result(int result) {
    return result >= 0 ? WireStatus::ok : result == LIBUSB_ERROR_NO_DEVICE ? WireStatus::no_device : WireStatus::stall;
}

// An interface is taken from the kernel only once it is used, so that the rest of a composite device goes on working.
class LocalDevice {
public:
    LocalDevice(DeviceServer& server, DeviceIds ids) : server_(server) {
        libusb_context* context = nullptr;
        if (const int error = libusb_init(&context); error < 0)
            throw Error(E_FAIL, cat("this machine has no USB that libusb can use: ", libusb_strerror(error)));
        context_.reset(context);
        open(ids);
        libusb_set_auto_detach_kernel_driver(handle_.get(), 1);
        events_ = std::jthread([this](const std::stop_token& stop) {
            while (!stop.stop_requested() || has_transfers()) {
                timeval patience{0, 100'000};
                libusb_handle_events_timeout(context_.get(), &patience);
            }
        });
    }
    LocalDevice(const LocalDevice&) = delete;
    LocalDevice& operator=(const LocalDevice&) = delete;

    ~LocalDevice() {
        cancel(std::nullopt);
        events_.request_stop();
        libusb_interrupt_event_handler(context_.get());
        events_.join();
        for (const int number : claimed_) libusb_release_interface(handle_.get(), number);
    }

    Exported exported() const {
        libusb_device* const device = libusb_get_device(handle_.get());
        libusb_device_descriptor descriptor{};
        libusb_get_device_descriptor(device, &descriptor);
        const int speed = libusb_get_device_speed(device);
        return {1 << 16 | 2,
                speed >= LIBUSB_SPEED_SUPER  ? Speed::super
                : speed == LIBUSB_SPEED_HIGH ? Speed::high
                                             : Speed::full,
                {descriptor.idVendor, descriptor.idProduct},
                descriptor.bcdDevice};
    }

    // A cancelled transfer is answered like any other, with the data that it had brought.
    void handle(const DeviceServer::Request& request) {
        const Header& header = request.header;
        if (header.kind == Header::Kind::unlink) return cancel(header.victim);
        if (const auto result = (address_of(header.endpoint) & 15) == 0 ? tell_kernel(header.setup) : std::nullopt)
            return server_.answer_write(header.sequence, from_result(*result), 0);
        submit(header, request.data);
    }

private:
    struct Pending {
        LocalDevice& device;
        Header header;
        Bytes buffer;
        Owned<libusb_transfer, libusb_free_transfer> transfer;
    };

    void open(DeviceIds ids) {
        libusb_device** devices = nullptr;
        const ssize_t count = libusb_get_device_list(context_.get(), &devices);
        int result = LIBUSB_ERROR_NOT_FOUND;
        libusb_device_handle* handle = nullptr;
        for (ssize_t i = 0; i < count && !handle; ++i) {
            libusb_device_descriptor descriptor{};
            libusb_get_device_descriptor(devices[i], &descriptor);
            if (DeviceIds{descriptor.idVendor, descriptor.idProduct} == ids) result = libusb_open(devices[i], &handle);
        }
        libusb_free_device_list(devices, 1);
        handle_.reset(handle);
        if (result == LIBUSB_ERROR_NOT_FOUND)
            throw Error::usage("no such device is plugged in; `lsusb` lists those that are");
        if (result == LIBUSB_ERROR_ACCESS)
            throw Error::usage(
                cat(R"(access is denied: put SUBSYSTEM=="usb", ATTR{idVendor}==")", hex_digits(ids.vendor, 4),
                    R"(", ATTR{idProduct}==")", hex_digits(ids.product, 4),
                    R"(", TAG+="uaccess" into /etc/udev/rules.d/70-wiad.rules, and plug the device in again)"));
        if (result < 0) throw Error(E_FAIL, cat("the device cannot be opened: ", libusb_strerror(result)));
    }

    void claim(int number) {
        if (claimed_.contains(number)) return;
        const int result = libusb_claim_interface(handle_.get(), number);
        if (result == LIBUSB_ERROR_BUSY)
            throw Error(E_FAIL, cat("interface ", number, " is busy: another program has it"));
        if (result == 0) claimed_.insert(number);
    }

    // Claims the endpoint's interface.
    PipeType reach(Endpoint endpoint) {
        if (const auto known = types_.find(endpoint); known != types_.end()) return known->second;
        libusb_config_descriptor* found = nullptr;
        if (libusb_get_active_config_descriptor(libusb_get_device(handle_.get()), &found) < 0) return PipeType::bulk;
        const Owned<libusb_config_descriptor, libusb_free_config_descriptor> configuration(found);
        for (const libusb_interface& interface : std::span(found->interface, found->bNumInterfaces)) {
            for (const libusb_interface_descriptor& setting :
                 std::span(interface.altsetting, interface.num_altsetting)) {
                for (const libusb_endpoint_descriptor& one : std::span(setting.endpoint, setting.bNumEndpoints)) {
                    if (one.bEndpointAddress != address_of(endpoint)) continue;
                    claim(setting.bInterfaceNumber);
                    return types_[endpoint] = static_cast<PipeType>(one.bmAttributes & 3);
                }
            }
        }
        return PipeType::bulk;
    }

    // The requests that change what the kernel knows of the device must go through it. Nothing for the others.
    std::optional<int> tell_kernel(const Setup& setup) {
        constexpr int to_interface = 1, to_endpoint = 2;
        const auto target = static_cast<std::uint8_t>(setup.index);
        const bool is_vendors = (setup.type & 0x60) == 0x40;
        if ((setup.type & 0x1F) == to_interface && !is_vendors) claim(target);
        if ((setup.type & 0x1F) == to_endpoint && !is_vendors) reach(Endpoint{target});
        if (setup.clears_halt()) return libusb_clear_halt(handle_.get(), target);
        if (setup.is(Setup::set_interface)) return libusb_set_interface_alt_setting(handle_.get(), target, setup.value);
        if (!setup.is(Setup::set_configuration)) return std::nullopt;
        int present = 0;
        libusb_get_configuration(handle_.get(), &present);
        return present == setup.value ? 0 : libusb_set_configuration(handle_.get(), setup.value);
    }

    void submit(const Header& header, View data) {
        const bool is_control = (address_of(header.endpoint) & 15) == 0;
        const PipeType type = is_control ? PipeType::control : reach(header.endpoint);
        auto pending = std::make_unique<Pending>(Pending{*this, header});
        Bytes& buffer = pending->buffer;
        const View setup = is_control ? header.setup.bytes() : View();
        buffer.resize(setup.size() + header.length);
        std::ranges::copy(data, std::ranges::copy(setup, buffer.begin()).out);
        pending->transfer.reset(libusb_alloc_transfer(0));
        libusb_transfer* const transfer = pending->transfer.get();
        if (!transfer) throw std::bad_alloc();
        libusb_fill_bulk_transfer(transfer, handle_.get(), is_control ? 0 : address_of(header.endpoint), buffer.data(),
                                  static_cast<int>(buffer.size()), on_completion, pending.get(), 0);
        transfer->type = static_cast<unsigned char>(type);
        const std::lock_guard lock(mutex_);
        if (const int result = libusb_submit_transfer(transfer); result < 0)
            return server_.answer_write(header.sequence, from_result(result), 0);
        pending_[header.sequence] = std::move(pending);
    }

    static void on_completion(libusb_transfer* transfer) {
        const Pending& pending = *static_cast<Pending*>(transfer->user_data);
        LocalDevice& device = pending.device;
        const Header header = pending.header;
        const auto count = static_cast<std::size_t>(transfer->actual_length);
        if (is_in(header.endpoint))
            device.server_.answer_read(header.sequence, from_transfer(transfer->status),
                                       View(pending.buffer).last(header.length).first(count));
        else
            device.server_.answer_write(header.sequence, from_transfer(transfer->status), count);
        const std::lock_guard lock(device.mutex_);
        device.pending_.erase(header.sequence);
    }

    void cancel(std::optional<Sequence> which) {
        const std::lock_guard lock(mutex_);
        for (const auto& [sequence, pending] : pending_) {
            if (which.value_or(sequence) == sequence) libusb_cancel_transfer(pending->transfer.get());
        }
    }

    bool has_transfers() {
        const std::lock_guard lock(mutex_);
        return !pending_.empty();
    }

    DeviceServer& server_;
    Owned<libusb_context, libusb_exit> context_;
    Owned<libusb_device_handle, libusb_close> handle_;
    std::set<int> claimed_;
    std::map<Endpoint, PipeType> types_;
    std::mutex mutex_;
    std::map<Sequence, std::unique_ptr<Pending> > pending_;
    std::jthread events_;
};

}  // namespace

void serve_local_device(Stream& client, DeviceIds ids) {
    DeviceServer server(client);
    LocalDevice device(server, ids);
    server.offer(device.exported());
    while (const auto request = server.next()) device.handle(*request);
}

}  // namespace wia::usb

#endif
