#include "recorded_transfers.hpp"

#include <wia/text.hpp>

#include "usbmon.hpp"

namespace wia::usb {
namespace {

constexpr std::size_t most_begun = 256;

// https://desowin.org/usbpcap/captureformat.html
struct [[gnu::packed]] UsbpcapHeader {
    static constexpr std::uint32_t link_type = 249;
    static constexpr std::uint8_t pipe_operation = 0xFE;
    enum Stage : std::uint8_t { setup_stage, data_stage };

    std::uint16_t size;
    std::uint64_t id;
    std::uint32_t status;
    std::uint16_t function;
    std::uint8_t info;  // Bit 0 is set on the way back from the device.
    std::uint16_t bus;
    std::uint16_t address;
    Endpoint endpoint;
    std::uint8_t transfer_type;
    std::uint32_t length;
};

// From Windows' USBD_STATUS.
WireStatus wire_status(std::uint32_t status) {
    switch (status) {
    case 0:
    case 0x80000900: return WireStatus::ok;  // It was short.
    case 0xC0000004:
    case 0xC0000030: return WireStatus::stall;
    case 0xC0000008:
    case 0xC0000012: return WireStatus::overflow;
    case 0xC0006000: return WireStatus::timed_out;
    case 0xC0007000: return WireStatus::no_device;
    case 0xC0010000: return WireStatus::unlinked;
    default: return WireStatus::protocol_error;
    }
}

Error too_short(const Packet& packet) {
    return Error::usage(cat("it is damaged: ", packet_text(packet.number), " is too short for its USB header"));
}

void take_data(RecordedTransfer& to, const RecordedTransfer& from) {
    to.offset = from.offset;
    to.size = from.size;
    to.captured = from.captured;
}

}  // namespace

void RecordedTransfer::read(const CaptureFile& file, std::size_t from, Buffer bytes) const {
    if (!bytes.empty() && from + bytes.size() > captured)
        throw Error::usage(cat("it is truncated: ", packet_text(packet), " holds ", captured, " of its ", size,
                               " bytes; capture again with a larger snapshot length and buffer"));
    file.read(offset + from, bytes);
}

Bytes RecordedTransfer::data(const CaptureFile& file) const {
    Bytes bytes(std::min(size, captured + 1));
    read(file, 0, bytes);
    return bytes;
}

std::optional<TransferCursor::Record> TransferCursor::from_usbmon(const Packet& packet) const {
    constexpr auto was_short = WireStatus{-121};
    const std::uint32_t size =
        packet.link_type == UsbmonHeader::link_type ? sizeof(UsbmonHeader) : UsbmonHeader::short_size;
    if (packet.size < size) throw too_short(packet);
    const auto header = packets_.file().get<UsbmonHeader>(packet.offset, size);
    if (header.transfer_type >= std::size(UsbmonHeader::pipe_types)) return std::nullopt;
    const bool is_request = header.event == 'S';
    const bool has_data = is_request != is_in(header.endpoint) && header.event != 'E';
    return Record{header.id,
                  is_request ? Stage::request : Stage::completion,
                  {.packet = packet.number,
                   .address = {header.bus, header.address},
                   .type = UsbmonHeader::pipe_types[header.transfer_type],
                   .endpoint = header.endpoint,
                   .setup = header.setup,
                   .status = is_request || header.status == was_short ? WireStatus::ok : header.status,
                   .offset = packet.offset + size,
                   .size = has_data ? header.length : 0,
                   .captured = std::min(header.captured, packet.size - size),
                   .asked = header.length}};
}

std::optional<TransferCursor::Record> TransferCursor::from_usbpcap(const Packet& packet) const {
    const CaptureFile& file = packets_.file();
    if (packet.size < sizeof(UsbpcapHeader)) throw too_short(packet);
    const auto header = file.get<UsbpcapHeader>(packet.offset);
    // Aborting or resetting a pipe has no setup bytes, and is as good as a standard request.
    if (header.transfer_type == UsbpcapHeader::pipe_operation && !(header.info & 1))
        return Record{header.id,
                      Stage::whole,
                      {.packet = packet.number,
                       .address = {header.bus, header.address},
                       .setup = Setup::to_clear_halt(header.endpoint)}};
    if (header.transfer_type >= std::size(UsbmonHeader::pipe_types)) return std::nullopt;
    if (header.size > packet.size || header.size < sizeof header) throw too_short(packet);
    const bool returns = header.info & 1;
    Record record{header.id,
                  returns ? Stage::completion : Stage::request,
                  {.packet = packet.number,
                   .address = {header.bus, header.address},
                   .type = UsbmonHeader::pipe_types[header.transfer_type],
                   .endpoint = header.endpoint,
                   .status = returns ? wire_status(header.status) : WireStatus::ok,
                   .offset = packet.offset + header.size,
                   .size = header.length,
                   .captured = packet.size - header.size}};
    RecordedTransfer& transfer = record.transfer;
    if (transfer.type != PipeType::control) return record;
    if (header.size == sizeof header) throw too_short(packet);
    const auto stage = file.get<UsbpcapHeader::Stage>(packet.offset + sizeof header);
    record.stage = stage == UsbpcapHeader::setup_stage  ? Stage::request
                   : stage == UsbpcapHeader::data_stage ? Stage::data
                                                        : Stage::completion;
    if (record.stage != Stage::request) return record;
    constexpr std::uint32_t setup_size = sizeof(Setup);
    if (std::min(transfer.size, transfer.captured) < setup_size) throw too_short(packet);
    transfer.setup = file.get<Setup>(transfer.offset);
    transfer.offset += setup_size;
    transfer.size -= setup_size;
    transfer.captured -= setup_size;
    return record;
}

// Ids are addresses in the kernel, so one comes again once its transfer is over.
std::optional<RecordedTransfer> TransferCursor::take(Record record) {
    using Kind = RecordedTransfer::Kind;
    RecordedTransfer& transfer = record.transfer;
    if (record.stage == Stage::whole) return transfer;
    const bool is_control = transfer.type == PipeType::control;
    const std::pair key(transfer.address, record.id);
    transfer.kind = is_control ? Kind::control : is_in(transfer.endpoint) ? Kind::read : Kind::write;
    if (is_control) transfer.endpoint = Endpoint::control;
    if (record.stage == Stage::request) {
        for (auto& [other_key, other] : begun_)
            other.waited |= other.address == key.first && transfer.kind != Kind::read;
        if (transfer.kind == Kind::write) return transfer;
        if (begun_.size() == most_begun) begun_.erase(begun_.begin());
        begun_[key] = transfer;
        return std::nullopt;
    }
    if (transfer.kind == Kind::write) {
        transfer.kind = Kind::refusal;
        return transfer.status == WireStatus::ok ? std::nullopt : std::optional(transfer);
    }
    const auto found = begun_.find(key);
    const bool is_paired = found != begun_.end() && found->second.endpoint == transfer.endpoint;
    if (is_control) {
        if (!is_paired) return std::nullopt;
        RecordedTransfer& whole = found->second;
        if (transfer.size > 0 && (whole.setup.is_in() || record.stage == Stage::data)) take_data(whole, transfer);
        if (record.stage == Stage::data) return std::nullopt;
        whole.status = transfer.status;
        whole.size = std::min<std::uint32_t>(whole.size, whole.setup.length);
        return begun_.extract(found).mapped();
    }
    transfer.asked = is_paired ? found->second.asked : 0;
    transfer.waited = is_paired && found->second.waited;
    if (is_paired) begun_.erase(found);
    return transfer;
}

std::optional<RecordedTransfer> TransferCursor::next() {
    while (const auto packet = packets_.next()) {
        const std::uint32_t type = packet->link_type;
        const auto record = type == UsbpcapHeader::link_type ? from_usbpcap(*packet)
                            : type == UsbmonHeader::link_type || type == UsbmonHeader::short_link_type
                                ? from_usbmon(*packet)
                                : std::nullopt;
        if (!record || record->transfer.type == PipeType::isochronous) continue;
        if (device_ && *device_ != record->transfer.address) continue;
        if (const auto transfer = take(*record)) return transfer;
    }
    return std::nullopt;
}

std::vector<RecordedTransfer> TransferCursor::unfinished() const {
    std::vector<RecordedTransfer> transfers;
    for (const auto& [key, transfer] : begun_) transfers.push_back(transfer);
    return transfers;
}

}  // namespace wia::usb
