// WinUSB, in the place of the stubs in Wine's winusb.dll.
#include <windows.h>
#include <winusb.h>

#include <cstring>

#include "call_log.hpp"
#include "device_handle.hpp"
#include "hooks.hpp"
#include "../redirect.hpp"

namespace wia {
namespace {

using usb::Endpoint;

// Thrown for what GetLastError is to say.
struct WinUsbFailure {
    DWORD code;
};

// A pipe's policies, by their numbers.
struct Policies {
    ULONG values[RESET_PIPE_ON_RESUME + 1] = {};

    explicit Policies(Endpoint endpoint) {
        values[PIPE_TRANSFER_TIMEOUT] = endpoint == Endpoint::control ? 5000 : 0;
        values[ALLOW_PARTIAL_READS] = TRUE;
        values[MAXIMUM_TRANSFER_SIZE] = 2 << 20;
    }

    static ULONG size_of(ULONG type) {
        if (type < SHORT_PACKET_TERMINATE || type > RESET_PIPE_ON_RESUME) throw WinUsbFailure{ERROR_INVALID_PARAMETER};
        return type == PIPE_TRANSFER_TIMEOUT || type == MAXIMUM_TRANSFER_SIZE ? sizeof(ULONG) : sizeof(UCHAR);
    }

    usb::Policy policy() const {
        return {std::chrono::milliseconds(values[PIPE_TRANSFER_TIMEOUT]),
                values[SHORT_PACKET_TERMINATE] != 0,
                values[AUTO_CLEAR_STALL] != 0,
                values[IGNORE_SHORT_PACKETS] != 0,
                values[ALLOW_PARTIAL_READS] != 0,
                values[AUTO_FLUSH] != 0};
    }
};

// What a WINUSB_INTERFACE_HANDLE stands for. It keeps the device open.
class OpenInterface {
public:
    OpenInterface(std::shared_ptr<DeviceHandle> handle, std::uint8_t interface_number)
        : device(std::move(handle)), number(interface_number) {}

    const usb::Interface& described(std::uint8_t wanted) const {
        for (const usb::Interface& one : usb::Port::instance().descriptors().interfaces) {
            if (one.number == number && one.setting == wanted) return one;
        }
        throw WinUsbFailure{ERROR_NO_MORE_ITEMS};
    }

    usb::Pipe pipe(UCHAR id) const {
        for (const usb::Pipe& one : described(setting).pipes) {
            if (one.endpoint == Endpoint{id}) return one;
        }
        if (id != 0) throw WinUsbFailure{ERROR_INVALID_PARAMETER};
        return {};
    }

    Policies policies(UCHAR id) {
        const std::lock_guard lock(mutex_);
        return policies_.try_emplace(pipe(id).endpoint, Endpoint{id}).first->second;
    }

    void set_policy(UCHAR id, ULONG type, ULONG value) {
        const std::lock_guard lock(mutex_);
        policies_.try_emplace(pipe(id).endpoint, Endpoint{id}).first->second.values[type] = value;
    }

    void transfer(const char* function, const usb::Transfer& transfer, PULONG done, LPOVERLAPPED overlapped) const {
        const auto start = [&](usb::Caller caller) {
            return device->file().transfer(function, transfer, std::move(caller));
        };
        usb::Result result;
        if (overlapped) {
            // An event with its lowest bit set keeps the completion from a port.
            const bool is_quiet = reinterpret_cast<ULONG_PTR>(overlapped->hEvent) & 1;
            device->run({overlapped->hEvent, nullptr, is_quiet ? nullptr : overlapped,
                         reinterpret_cast<IO_STATUS_BLOCK*>(overlapped)},
                        [&](usb::Caller caller) { return result = start(std::move(caller)); });
        } else {
            result = start({});
        }
        if (done) *done = static_cast<ULONG>(result.count);
        if (result.status != usb::Status::success) throw WinUsbFailure{static_cast<DWORD>(result.status)};
    }

    void request(const char* function, usb::Setup setup, usb::Buffer data = {}, PULONG done = nullptr,
                 LPOVERLAPPED overlapped = nullptr) {
        transfer(function, {{}, data.first(setup.length), policies(0).policy(), setup}, done, overlapped);
    }

    const std::shared_ptr<DeviceHandle> device;
    const std::uint8_t number;
    std::atomic<std::uint8_t> setting = 0;
    std::atomic<ULONG> power[3] = {0, 0, 5000};  // From AUTO_SUSPEND on. They are only kept.

private:
    usb::Mutex mutex_;
    std::map<Endpoint, Policies> policies_;
};

struct OpenInterfaces {
    usb::Mutex mutex;
    std::map<WINUSB_INTERFACE_HANDLE, std::shared_ptr<OpenInterface>> all;
};
OpenInterfaces& open_interfaces = *new OpenInterfaces;

template <class Target>
Target& out(Target* pointer) {
    if (!pointer) throw WinUsbFailure{ERROR_INVALID_PARAMETER};
    return *pointer;
}

// A transfer has its own place in the record of calls, so it comes with no name.
template <class Body>
BOOL guarded(const char* name, Body body) {
    DWORD error = ERROR_SUCCESS;
    {
        std::optional<Call> call;
        if (name) call.emplace(CallRecord::Callee::service, name);
        try {
            body();
        } catch (const WinUsbFailure& failure) {
            error = failure.code;
        }
        if (call) call->finish(HRESULT_FROM_WIN32(error));
    }
    if (error != ERROR_SUCCESS) SetLastError(error);
    return error == ERROR_SUCCESS;
}

template <class Body>
BOOL with_interface(const char* name, WINUSB_INTERFACE_HANDLE handle, Body body) {
    return guarded(name, [&] {
        std::unique_lock lock(open_interfaces.mutex);
        const auto found = open_interfaces.all.find(handle);
        if (found == open_interfaces.all.end()) throw WinUsbFailure{ERROR_INVALID_HANDLE};
        const std::shared_ptr<OpenInterface> open = found->second;
        lock.unlock();
        body(*open);
    });
}

WINUSB_INTERFACE_HANDLE open_interface(std::shared_ptr<DeviceHandle> device, std::uint8_t number) {
    const auto open = std::make_shared<OpenInterface>(std::move(device), number);
    open->described(0);
    const std::lock_guard lock(open_interfaces.mutex);
    return open_interfaces.all.emplace(open.get(), open).first->first;
}

void give_value(ULONG value, ULONG size, PULONG room, PVOID place) {
    if (std::exchange(out(room), size) < size || !place) throw WinUsbFailure{ERROR_INSUFFICIENT_BUFFER};
    std::memcpy(place, &value, size);
}

ULONG given_value(ULONG size, ULONG length, PVOID place) {
    ULONG value = 0;
    if (length < size || !place) throw WinUsbFailure{ERROR_INVALID_PARAMETER};
    std::memcpy(&value, place, size);
    return value;
}

void abort_transfers(Endpoint endpoint) {
    usb::Port::instance().bus().cancel(
        [=](const usb::Transfer& transfer, const usb::Caller&) { return transfer.pipe.endpoint == endpoint; });
}

BOOL WINAPI initialize(HANDLE file, PWINUSB_INTERFACE_HANDLE handle) {
    return guarded("WinUsb_Initialize", [&] {
        auto device = DeviceHandle::find(file);
        if (!device) throw WinUsbFailure{ERROR_INVALID_HANDLE};
        out(handle) = open_interface(std::move(device), usb::Port::instance().descriptors().interfaces.front().number);
    });
}

BOOL WINAPI get_associated_interface(WINUSB_INTERFACE_HANDLE first, UCHAR index, PWINUSB_INTERFACE_HANDLE handle) {
    return with_interface("WinUsb_GetAssociatedInterface", first, [&](OpenInterface& open) {
        out(handle) = open_interface(open.device, static_cast<std::uint8_t>(open.number + 1 + index));
    });
}

BOOL WINAPI free_interface(WINUSB_INTERFACE_HANDLE handle) {
    return with_interface("WinUsb_Free", handle, [&](OpenInterface&) {
        const std::lock_guard lock(open_interfaces.mutex);
        open_interfaces.all.erase(handle);
    });
}

BOOL WINAPI get_descriptor(WINUSB_INTERFACE_HANDLE handle, UCHAR kind, UCHAR index, USHORT language, PUCHAR buffer,
                           ULONG size, PULONG done) {
    constexpr const char* function = "WinUsb_GetDescriptor";
    const auto type = usb::DescriptorType{kind};
    const bool is_known =
        (type == usb::DescriptorType::device || type == usb::DescriptorType::configuration) && index == 0;
    return with_interface(is_known ? function : nullptr, handle, [&](OpenInterface& open) {
        if (!is_known)
            return open.request(function, usb::Setup::for_descriptor(type, index, language, size), {buffer, size},
                                done);
        const usb::Descriptors& known = usb::Port::instance().descriptors();
        const Bytes& bytes = type == usb::DescriptorType::device ? known.device : known.configuration;
        out(done) = std::min(size, static_cast<ULONG>(bytes.size()));
        if (*done > 0) std::memcpy(&out(buffer), bytes.data(), *done);
    });
}

BOOL WINAPI query_device(WINUSB_INTERFACE_HANDLE handle, ULONG type, PULONG size, PVOID value) {
    return with_interface("WinUsb_QueryDeviceInformation", handle, [&](OpenInterface&) {
        if (type != DEVICE_SPEED) throw WinUsbFailure{ERROR_INVALID_PARAMETER};
        give_value(usb::Port::instance().speed() >= usb::Speed::high ? HighSpeed : LowSpeed, 1, size, value);
    });
}

BOOL WINAPI query_interface(WINUSB_INTERFACE_HANDLE handle, UCHAR setting, PUSB_INTERFACE_DESCRIPTOR descriptor) {
    return with_interface("WinUsb_QueryInterfaceSettings", handle, [&](OpenInterface& open) {
        std::memcpy(&out(descriptor), open.described(setting).descriptor.data(), sizeof *descriptor);
    });
}

BOOL WINAPI query_pipe(WINUSB_INTERFACE_HANDLE handle, UCHAR setting, UCHAR index, PWINUSB_PIPE_INFORMATION facts) {
    return with_interface("WinUsb_QueryPipe", handle, [&](OpenInterface& open) {
        const std::vector<usb::Pipe>& pipes = open.described(setting).pipes;
        if (index >= pipes.size()) throw WinUsbFailure{ERROR_NO_MORE_ITEMS};
        const usb::Pipe& pipe = pipes[index];
        out(facts) = {static_cast<USBD_PIPE_TYPE>(pipe.type), address_of(pipe.endpoint), pipe.packet_size,
                      pipe.interval};
    });
}

BOOL WINAPI get_setting(WINUSB_INTERFACE_HANDLE handle, PUCHAR setting) {
    return with_interface("WinUsb_GetCurrentAlternateSetting", handle,
                          [&](OpenInterface& open) { out(setting) = open.setting; });
}

BOOL WINAPI set_setting(WINUSB_INTERFACE_HANDLE handle, UCHAR setting) {
    return with_interface(nullptr, handle, [&](OpenInterface& open) {
        const usb::Interface& wanted = open.described(setting);
        open.request("WinUsb_SetCurrentAlternateSetting", {0x01, usb::Setup::set_interface, setting, open.number});
        open.setting = setting;
        for (const usb::Pipe& pipe : wanted.pipes) usb::Port::instance().bus().drop_surplus(pipe.endpoint);
    });
}

BOOL WINAPI get_pipe_policy(WINUSB_INTERFACE_HANDLE handle, UCHAR id, ULONG type, PULONG size, PVOID value) {
    return with_interface("WinUsb_GetPipePolicy", handle, [&](OpenInterface& open) {
        const ULONG needed = Policies::size_of(type);
        give_value(open.policies(id).values[type], needed, size, value);
    });
}

BOOL WINAPI set_pipe_policy(WINUSB_INTERFACE_HANDLE handle, UCHAR id, ULONG type, ULONG size, PVOID value) {
    return with_interface("WinUsb_SetPipePolicy", handle, [&](OpenInterface& open) {
        if (type == MAXIMUM_TRANSFER_SIZE) throw WinUsbFailure{ERROR_INVALID_PARAMETER};
        open.set_policy(id, type, given_value(Policies::size_of(type), size, value));
    });
}

std::pair<std::atomic<ULONG>&, ULONG> power_policy(OpenInterface& open, ULONG type) {
    if (type != AUTO_SUSPEND && type != SUSPEND_DELAY) throw WinUsbFailure{ERROR_INVALID_PARAMETER};
    return {open.power[type - AUTO_SUSPEND], type == SUSPEND_DELAY ? sizeof(ULONG) : sizeof(UCHAR)};
}

BOOL WINAPI get_power_policy(WINUSB_INTERFACE_HANDLE handle, ULONG type, PULONG size, PVOID value) {
    return with_interface("WinUsb_GetPowerPolicy", handle, [&](OpenInterface& open) {
        const auto [kept, needed] = power_policy(open, type);
        give_value(kept, needed, size, value);
    });
}

BOOL WINAPI set_power_policy(WINUSB_INTERFACE_HANDLE handle, ULONG type, ULONG size, PVOID value) {
    return with_interface("WinUsb_SetPowerPolicy", handle, [&](OpenInterface& open) {
        const auto [kept, needed] = power_policy(open, type);
        kept = given_value(needed, size, value);
    });
}

template <bool reads>
BOOL WINAPI use_pipe(WINUSB_INTERFACE_HANDLE handle, UCHAR id, PUCHAR buffer, ULONG size, PULONG done,
                     LPOVERLAPPED overlapped) {
    return with_interface(nullptr, handle, [&](OpenInterface& open) {
        const usb::Pipe pipe = open.pipe(id);
        const Policies policies = open.policies(id);
        if (is_in(pipe.endpoint) != reads ||
            (pipe.type != usb::PipeType::bulk && pipe.type != usb::PipeType::interrupt))
            throw WinUsbFailure{ERROR_INVALID_PARAMETER};
        if (reads && policies.values[RAW_IO] &&
            (size % pipe.packet_size != 0 || size > policies.values[MAXIMUM_TRANSFER_SIZE]))
            throw WinUsbFailure{ERROR_INVALID_FUNCTION};
        open.transfer(reads ? "WinUsb_ReadPipe" : "WinUsb_WritePipe", {pipe, {buffer, size}, policies.policy()}, done,
                      overlapped);
    });
}

// The buffer's size is the request's length, and a request to an interface goes to this one.
BOOL WINAPI control_transfer(WINUSB_INTERFACE_HANDLE handle, WINUSB_SETUP_PACKET packet, PUCHAR buffer, ULONG size,
                             PULONG done, LPOVERLAPPED overlapped) {
    return with_interface(nullptr, handle, [&](OpenInterface& open) {
        constexpr ULONG longest = 4096;
        if (size > longest) throw WinUsbFailure{ERROR_INVALID_PARAMETER};
        usb::Setup setup{packet.RequestType, packet.Request, packet.Value, packet.Index,
                         static_cast<std::uint16_t>(size)};
        if ((setup.type & 0x1F) == 1) setup.index = static_cast<std::uint16_t>((setup.index & 0xFF00) | open.number);
        open.request("WinUsb_ControlTransfer", setup, {buffer, size}, done, overlapped);
    });
}

BOOL WINAPI reset_pipe(WINUSB_INTERFACE_HANDLE handle, UCHAR id) {
    return with_interface(nullptr, handle, [&](OpenInterface& open) {
        open.request("WinUsb_ResetPipe", usb::Setup::to_clear_halt(open.pipe(id).endpoint));
    });
}

BOOL WINAPI abort_pipe(WINUSB_INTERFACE_HANDLE handle, UCHAR id) {
    return with_interface("WinUsb_AbortPipe", handle,
                          [&](OpenInterface& open) { abort_transfers(open.pipe(id).endpoint); });
}

BOOL WINAPI flush_pipe(WINUSB_INTERFACE_HANDLE handle, UCHAR id) {
    return with_interface("WinUsb_FlushPipe", handle, [&](OpenInterface& open) {
        usb::Port::instance().bus().drop_surplus(open.pipe(id).endpoint);
    });
}

BOOL WINAPI get_overlapped_result(WINUSB_INTERFACE_HANDLE handle, LPOVERLAPPED overlapped, LPDWORD done, BOOL wait) {
    return with_interface(nullptr, handle, [&](OpenInterface& open) {
        if (!GetOverlappedResult(open.device->event(), &out(overlapped), &out(done), wait))
            throw WinUsbFailure{GetLastError()};
    });
}

PUSB_COMMON_DESCRIPTOR WINAPI parse_descriptors(BYTE* all, ULONG size, BYTE* place, LONG type) {
    for (; place + 2 <= all + size && place[0] >= 2; place += place[0]) {
        if (place[1] == type) return reinterpret_cast<PUSB_COMMON_DESCRIPTOR>(place);
    }
    SetLastError(ERROR_NO_MORE_ITEMS);
    return nullptr;
}

PUSB_INTERFACE_DESCRIPTOR WINAPI parse_configuration(PUSB_CONFIGURATION_DESCRIPTOR all, BYTE* place, LONG number,
                                                     LONG setting, LONG kind, LONG subclass, LONG protocol) {
    const auto fits = [](LONG wanted, UCHAR value) { return wanted == -1 || wanted == value; };
    while (auto* const found = reinterpret_cast<PUSB_INTERFACE_DESCRIPTOR>(
               parse_descriptors(&all->bLength, all->wTotalLength, place, USB_INTERFACE_DESCRIPTOR_TYPE))) {
        if (fits(number, found->bInterfaceNumber) && fits(setting, found->bAlternateSetting) &&
            fits(kind, found->bInterfaceClass) && fits(subclass, found->bInterfaceSubClass) &&
            fits(protocol, found->bInterfaceProtocol))
            return found;
        place = &found->bLength + found->bLength;
    }
    return nullptr;
}

}  // namespace

void hook_winusb() {
    const HMODULE winusb = LoadLibraryW(L"winusb.dll");
    if (!winusb) throw Error(E_FAIL, "it has no winusb.dll");
    const std::pair<const char*, FARPROC> functions[] = {
        {"AbortPipe", as_procedure(abort_pipe)},
        {"ControlTransfer", as_procedure(control_transfer)},
        {"FlushPipe", as_procedure(flush_pipe)},
        {"Free", as_procedure(free_interface)},
        {"GetAssociatedInterface", as_procedure(get_associated_interface)},
        {"GetCurrentAlternateSetting", as_procedure(get_setting)},
        {"GetDescriptor", as_procedure(get_descriptor)},
        {"GetOverlappedResult", as_procedure(get_overlapped_result)},
        {"GetPipePolicy", as_procedure(get_pipe_policy)},
        {"GetPowerPolicy", as_procedure(get_power_policy)},
        {"Initialize", as_procedure(initialize)},
        {"ParseConfigurationDescriptor", as_procedure(parse_configuration)},
        {"ParseDescriptors", as_procedure(parse_descriptors)},
        {"QueryDeviceInformation", as_procedure(query_device)},
        {"QueryInterfaceSettings", as_procedure(query_interface)},
        {"QueryPipe", as_procedure(query_pipe)},
        {"ReadPipe", as_procedure(use_pipe<true>)},
        {"ResetPipe", as_procedure(reset_pipe)},
        {"SetCurrentAlternateSetting", as_procedure(set_setting)},
        {"SetPipePolicy", as_procedure(set_pipe_policy)},
        {"SetPowerPolicy", as_procedure(set_power_policy)},
        {"WritePipe", as_procedure(use_pipe<false>)}};
    for (const auto& [name, function] : functions) redirect_export(winusb, cat("WinUsb_", name).c_str(), function);
}

}  // namespace wia
