#include "port.hpp"

#include <wia/names.hpp>

#include "call_log.hpp"
#include "usbscan_file.hpp"

namespace wia::usb {
namespace {

// What follows \\.\ or a prefix like it, in lower case. Empty for a name without one.
std::string device_name(std::string_view name) {
    for (const std::string_view prefix : {R"(\\.\)", R"(\\?\)", R"(\??\)"}) {
        if (name.starts_with(prefix)) return lowercase(name.substr(prefix.size()));
    }
    return {};
}

std::string uppercase_hex(std::uint32_t number, int digits) {
    std::string text = hex_digits(number, digits);
    for (char& digit : text) digit = static_cast<char>(std::toupper(digit));
    return text;
}

const char* call_name(const Transfer& transfer) {
    const bool in = transfer.is_read();
    if (transfer.pipe.type == PipeType::control) return in ? usb_call::control_in : usb_call::control_out;
    if (transfer.pipe.type == PipeType::bulk) return in ? usb_call::bulk_in : usb_call::bulk_out;
    return in ? "USB interrupt IN" : "USB interrupt OUT";
}

void note_result(Call& call, const Transfer& transfer, Result result) {
    call.finish(HRESULT_FROM_WIN32(static_cast<DWORD>(result.status)));
    if (result.status == Status::pending || !CallLog::tracing()) return;
    call.note("done", static_cast<std::int64_t>(result.count));
    if (transfer.is_read() && result.count > 0) call.note("data", bytes_text(transfer.buffer.first(result.count)));
}

void note_fault(UsbFault::Kind kind, const Transfer& transfer) {
    Call(CallRecord::Callee::service, usb_call::fault)
        .note("kind", std::string_view(usb_fault_names[static_cast<std::size_t>(kind)]))
        .note("transfer", transfer.text());
}

// A bad pointer then ends the driver in its own call, and does not pass for a fault of the link.
void touch(Buffer buffer) {
    if (buffer.empty()) return;
    for (const volatile std::uint8_t* byte : {&buffer.front(), &buffer.back()}) static_cast<void>(+*byte);
}

}  // namespace

// Never destroyed: a driver's threads may outlast main.
Port& Port::instance() {
    static Port& port = *new Port;
    return port;
}

void Port::attach(Link link, const Installation& installation) {
    const auto show = [](const Transfer* waiting) { CallLog::show_transfer(waiting ? waiting->text() : ""); };
    bus_ = std::make_shared<Bus>(
        std::move(link.stream), std::move(link.recorder),
        Bus::Listeners{std::move(link.on_unplugged), std::move(link.on_failure), show, note_fault});
    AttachedDevice device = enumerate(*bus_, link.deadline);
    const auto id = HardwareId::parse(installation.hardware_id);
    const auto function = id ? id->function : std::nullopt;
    if (function) device.descriptors = device.descriptors.function(*function);
    const DeviceIds ids = device.descriptors.ids();
    instance_id_ = cat("USB\\VID_", uppercase_hex(ids.vendor, 4), "&PID_", uppercase_hex(ids.product, 4),
                       function ? "&MI_" + uppercase_hex(*function, 2) : "", "\\1");
    name_ = device_name(installation.port);
    device_ = std::move(device);
}

std::string Port::path_for(const GUID& offered) const {
    std::string name = instance_id_;
    std::replace(name.begin(), name.end(), '\\', '#');
    return lowercase(cat(R"(\\?\)", name, '#', guid_text(offered)));
}

bool Port::is_usb_name(std::string_view name) {
    const std::string device = device_name(name);
    return device.starts_with("usbscan") || device.starts_with("usb#");
}

std::shared_ptr<UsbscanFile> Port::open(std::string_view name) {
    std::shared_ptr<UsbscanFile> file;
    serve("CreateFile", [&](Call& call) {
        call.note("name", name);
        constexpr HRESULT not_found = HRESULT_FROM_WIN32(ERROR_FILE_NOT_FOUND);
        if (!device_) return note_search(), not_found;
        const std::vector<std::string> parts = split(device_name(name), '\\');
        const std::string path = device_name(path_for({}));
        if (parts.size() > 2 || (parts.at(0) != name_ && !parts[0].starts_with(path.substr(0, path.find('{')))))
            return not_found;
        std::optional<Pipe> chosen;
        if (parts.size() == 2 && !parts[1].empty()) {
            const std::vector<Pipe>& pipes = descriptors().interfaces.front().pipes;
            const std::int64_t index = parse_integer(parts[1]).value_or(-1);
            if (index < 0 || index >= std::ssize(pipes)) return not_found;
            chosen = pipes[index];
        }
        if (bus_->is_gone()) return not_found;
        // A driver may count on a fresh handle having working pipes. Microsoft's pages do not say.
        if (open_files_ == 0) bus_->clear_halts();
        file = std::make_shared<UsbscanFile>(*this, FileId{++opened_}, chosen);
        return S_OK;
    });
    return file;
}

Result Port::transfer(const char* function, const Transfer& transfer, Caller caller) {
    Call call(CallRecord::Callee::service, call_name(transfer));
    if (!transfer.buffer.empty() && !transfer.buffer.data()) {
        note_result(call, transfer, {Status::invalid});
        return {Status::invalid};
    }
    touch(transfer.buffer);
    if (CallLog::tracing()) {
        call.note("by", std::string_view(function));
        if (transfer.pipe.type == PipeType::control)
            call.note("setup", bytes_text(transfer.setup.bytes()));
        else
            call.note("endpoint", "0x" + hex_digits(address_of(transfer.pipe.endpoint), 2));
        call.note("length", std::ssize(transfer.buffer));
        if (!transfer.is_read() && !transfer.buffer.empty()) call.note("data", bytes_text(transfer.buffer));
    }
    if (caller.on_done) {
        caller.on_done = [transfer, depth = call.depth(), tell = std::move(caller.on_done)](Result result) {
            if (CallLog::tracing()) {
                Call completion(CallRecord::Callee::service, "USB completion", {.depth = depth});
                note_result(completion.note("transfer", transfer.text()), transfer, result);
            }
            tell(result);
        };
    }
    const Result result = bus_->run(transfer, std::move(caller));
    note_result(call, transfer, result);
    return result;
}

void Port::close() {
    if (!bus_) return;
    if (opened_ > 0) {
        const std::vector<std::string> pending = bus_->pending_transfers();
        expect(usb_04, open_files_ == 0, "", "the driver was unloaded with ", open_files_.load(),
               open_files_ == 1 ? " handle" : " handles", " to the device open");
        expect(usb_05, pending.empty(), "", "the driver was unloaded while it waited for ", join(pending, " and "));
    }
    bus_->abandon();
}

}  // namespace wia::usb
