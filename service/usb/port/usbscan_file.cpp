#include "usbscan_file.hpp"

#include <winioctl.h>
#include <usbscan.h>

#include <cstring>

#include "call_log.hpp"

namespace wia::usb {
namespace {

// MinGW's are negative.
using ControlCode = decltype(IOCTL_GET_VERSION);

constexpr std::uint8_t vendor_in = 0xC0;
constexpr std::uint8_t vendor_out = 0x40;
constexpr ULONG longest_timeout_seconds = 214;

template <class Plain>
std::optional<Plain> given(View in) {
    Plain plain;
    if (in.size() < sizeof plain || !in.data()) return std::nullopt;
    std::memcpy(&plain, in.data(), sizeof plain);
    return plain;
}

template <class Plain>
Result give(const Plain& plain, Buffer out) {
    if (out.size() < sizeof plain || !out.data()) return {Status::too_small};
    std::memcpy(out.data(), &plain, sizeof plain);
    return {Status::success, sizeof plain};
}

template <std::uint8_t type>
Setup for_registers(const IO_BLOCK& block) {
    return {type, static_cast<std::uint8_t>(block.uLength > 1 ? 0x04 : 0x0C)};
}

// Its bmRequestType is documented as unused.
Setup for_request(const IO_BLOCK_EX& block) {
    return {block.fTransferDirectionIn ? vendor_in : vendor_out, block.bRequest};
}

const char* name_of(DWORD code) {
    switch (static_cast<ControlCode>(code)) {
    case IOCTL_GET_VERSION: return "IOCTL_GET_VERSION";
    case IOCTL_CANCEL_IO: return "IOCTL_CANCEL_IO";
    case IOCTL_GET_CHANNEL_ALIGN_RQST: return "IOCTL_GET_CHANNEL_ALIGN_RQST";
    case IOCTL_GET_DEVICE_DESCRIPTOR: return "IOCTL_GET_DEVICE_DESCRIPTOR";
    case IOCTL_RESET_PIPE: return "IOCTL_RESET_PIPE";
    case IOCTL_GET_PIPE_CONFIGURATION: return "IOCTL_GET_PIPE_CONFIGURATION";
    case IOCTL_SET_TIMEOUT: return "IOCTL_SET_TIMEOUT";
    default: return "DeviceIoControl";
    }
}

template <class Body>
Result traced(const char* name, Body body) {
    Call call(CallRecord::Callee::service, name);
    const Result result = body(call);
    call.finish(HRESULT_FROM_WIN32(static_cast<DWORD>(result.status)));
    return result;
}

}  // namespace

UsbscanFile::UsbscanFile(Port& port, FileId id, const std::optional<Pipe>& chosen) : port_(port), id_(id) {
    ++port_.open_files_;
    const auto role_of = [](const Pipe& pipe) {
        if (pipe.type == PipeType::bulk) return is_in(pipe.endpoint) ? read_pipe : write_pipe;
        return pipe.type == PipeType::interrupt && is_in(pipe.endpoint) ? event_pipe : roles;
    };
    for (const Pipe& pipe : port.descriptors().interfaces.front().pipes) {
        const Role role = role_of(pipe);
        if (role != roles && (!pipes_[role] || pipes_[role]->endpoint < pipe.endpoint)) pipes_[role] = pipe;
    }
    if (chosen && role_of(*chosen) != roles) pipes_[role_of(*chosen)] = chosen;
}

Result UsbscanFile::transfer(const char* function, const Transfer& transfer, Caller caller) {
    caller.file = id_;
    caller.thread = GetCurrentThreadId();
    return port_.transfer(function, transfer, std::move(caller));
}

Result UsbscanFile::use_pipe(const char* function, Role role, Buffer buffer, Caller caller) {
    if (!pipes_[role])
        return traced(function, [](Call& call) {
            call.note("error", std::string_view("the device has no such pipe"));
            return Result{Status::invalid};
        });
    Policy policy{std::chrono::seconds(timeout_seconds_[role])};
    // An event is one packet.
    if (role == event_pipe) {
        buffer = buffer.first(std::min<std::size_t>(buffer.size(), pipes_[role]->packet_size));
        policy.drops_surplus = true;
    }
    return transfer(function, {*pipes_[role], buffer, policy}, std::move(caller));
}

Result UsbscanFile::read(Buffer buffer, Caller caller) {
    return use_pipe("ReadFile", read_pipe, buffer, std::move(caller));
}

Result UsbscanFile::write(View data, Caller caller) {
    return use_pipe("WriteFile", write_pipe, {const_cast<std::uint8_t*>(data.data()), data.size()}, std::move(caller));
}

Result UsbscanFile::send_request(const char* function, Setup setup, Buffer data, Caller caller) {
    const Policy policy{std::chrono::seconds(timeout_seconds_[setup.is_in() ? read_pipe : write_pipe])};
    return transfer(function, {{}, data.first(setup.length), policy, setup}, std::move(caller));
}

template <class Block>
Result UsbscanFile::send_block(const char* function, View in, Buffer out, Caller caller,
                               Setup (*setup_for)(const Block&)) {
    const auto refuse = [function](Status status) { return traced(function, [=](Call&) { return Result{status}; }); };
    const auto block = given<Block>(in);
    if (!block || block->uLength > UINT16_MAX) return refuse(Status::invalid);
    Setup setup = setup_for(*block);
    setup.value = static_cast<std::uint16_t>(block->uOffset);
    setup.index = static_cast<std::uint16_t>(block->uIndex);
    setup.length = static_cast<std::uint16_t>(block->uLength);
    const Buffer data = setup.is_in() ? out : Buffer(block->pbyData, block->uLength);
    if (data.size() < setup.length) return refuse(Status::too_small);
    return send_request(function, setup, data, std::move(caller));
}

Result UsbscanFile::get_descriptor(View in, Buffer out, Caller caller) {
    constexpr const char* function = "IOCTL_GET_USB_DESCRIPTOR";
    const auto wanted = given<USBSCAN_GET_DESCRIPTOR>(in);
    const auto type = DescriptorType{wanted ? wanted->DescriptorType : UCHAR{0}};
    if (type == DescriptorType::string)
        return send_request(function, Setup::for_descriptor(type, wanted->Index, wanted->LanguageId, out.size()), out,
                            std::move(caller));
    return traced(function, [&](Call&) {
        if ((type != DescriptorType::device && type != DescriptorType::configuration) || !out.data())
            return Result{Status::invalid};
        const Descriptors& known = port_.descriptors();
        const Bytes& bytes = type == DescriptorType::device ? known.device : known.configuration;
        const std::size_t count = std::min(bytes.size(), out.size());
        std::copy_n(bytes.begin(), count, out.begin());
        return Result{Status::success, count};
    });
}

Result UsbscanFile::control(DWORD code, View in, Buffer out, Caller caller) {
    switch (static_cast<ControlCode>(code)) {
    case IOCTL_WAIT_ON_DEVICE_EVENT: return use_pipe("IOCTL_WAIT_ON_DEVICE_EVENT", event_pipe, out, std::move(caller));
    case IOCTL_READ_REGISTERS:
        return send_block("IOCTL_READ_REGISTERS", in, out, std::move(caller), for_registers<vendor_in>);
    case IOCTL_WRITE_REGISTERS:
        return send_block("IOCTL_WRITE_REGISTERS", in, out, std::move(caller), for_registers<vendor_out>);
    case IOCTL_SEND_USB_REQUEST: return send_block("IOCTL_SEND_USB_REQUEST", in, out, std::move(caller), for_request);
    case IOCTL_GET_USB_DESCRIPTOR: return get_descriptor(in, out, std::move(caller));
    default:
        return traced(name_of(code), [&](Call& call) {
            call.note("code", [code] { return hex(code); });
            return port_.bus().is_gone() ? Result{Status::gone} : answer(code, in, out);
        });
    }
}

// Nothing unless the input is a PIPE_TYPE.
std::optional<std::vector<Pipe>> UsbscanFile::pipes_named(View in) const {
    const auto type = given<ULONG>(in);
    if (type == ULONG{ALL_PIPE}) return port_.descriptors().interfaces.front().pipes;
    if (!type || *type >= roles || !pipes_[*type]) return std::nullopt;
    return std::vector{*pipes_[*type]};
}

Result UsbscanFile::reset_pipes(View in) {
    const auto pipes = pipes_named(in);
    if (!pipes) return {Status::invalid};
    Result result;
    for (const Pipe& pipe : *pipes) {
        const Result one = send_request("IOCTL_RESET_PIPE", Setup::to_clear_halt(pipe.endpoint), {}, {});
        if (result.status == Status::success) result = one;
    }
    return result;
}

Result UsbscanFile::answer(DWORD code, View in, Buffer out) {
    const Descriptors& descriptors = port_.descriptors();
    const auto packet_size = [this](Role role) { return pipes_[role] ? unsigned{pipes_[role]->packet_size} : 0; };
    switch (static_cast<ControlCode>(code)) {
    case IOCTL_GET_VERSION: return give(DRV_VERSION{1, 0, 0}, out);
    case IOCTL_GET_CHANNEL_ALIGN_RQST:
        return give(CHANNEL_INFO{packet_size(event_pipe), packet_size(read_pipe), packet_size(write_pipe)}, out);
    case IOCTL_GET_DEVICE_DESCRIPTOR:
        return give(DEVICE_DESCRIPTOR{descriptors.ids().vendor, descriptors.ids().product, descriptors.release(), 0},
                    out);
    case IOCTL_GET_PIPE_CONFIGURATION: {
        USBSCAN_PIPE_CONFIGURATION all{};
        for (const Pipe& pipe : descriptors.interfaces.front().pipes) {
            if (all.NumberOfPipes == MAX_NUM_PIPES) break;
            all.PipeInfo[all.NumberOfPipes++] = {pipe.packet_size, address_of(pipe.endpoint), pipe.interval,
                                                 static_cast<RAW_PIPE_TYPE>(pipe.type)};
        }
        return give(all, out);
    }
    case IOCTL_SET_TIMEOUT: {
        const auto seconds = given<USBSCAN_TIMEOUT>(in);
        if (!seconds) return {Status::invalid};
        timeout_seconds_[read_pipe] = std::min(seconds->TimeoutRead, longest_timeout_seconds);
        timeout_seconds_[write_pipe] = std::min(seconds->TimeoutWrite, longest_timeout_seconds);
        timeout_seconds_[event_pipe] = std::min(seconds->TimeoutEvent, longest_timeout_seconds);
        return {};
    }
    case IOCTL_CANCEL_IO: {
        const auto pipes = pipes_named(in);
        if (!pipes) return {Status::invalid};
        port_.bus().cancel([&](const Transfer& transfer, const Caller&) {
            return std::ranges::count(*pipes, transfer.pipe.endpoint, &Pipe::endpoint) > 0;
        });
        for (const Pipe& pipe : *pipes) port_.bus().drop_surplus(pipe.endpoint);
        return {};
    }
    case IOCTL_RESET_PIPE: return reset_pipes(in);
    default: return {Status::unsupported};
    }
}

bool UsbscanFile::cancel(std::optional<DWORD> thread, LPCVOID overlapped) {
    return port_.bus().cancel([&](const Transfer&, const Caller& caller) {
        return caller.file == id_ && thread.value_or(caller.thread) == caller.thread &&
               (!overlapped || overlapped == caller.overlapped);
    }) > 0;
}

void UsbscanFile::close() {
    traced("CloseHandle", [this](Call&) { return cancel(std::nullopt, nullptr), Result{}; });
}

}  // namespace wia::usb
