// The transfers in a capture by usbmon or USBPcap, in one form.
#pragma once

#include <map>

#include "capture_file.hpp"
#include "usbip.hpp"

namespace wia::usb {

struct BusAddress {
    std::uint16_t bus = 0;
    std::uint16_t device = 0;

    auto operator<=>(const BusAddress&) const = default;
};

struct RecordedTransfer {
    enum class Kind {
        control,  // At its completion.
        write,    // At its request.
        refusal,  // The completion of a write that failed.
        read,     // At its completion.
    };

    Kind kind = Kind::control;
    PacketNumber packet{};  // Of a control transfer, its request.
    BusAddress address;
    PipeType type = PipeType::control;
    Endpoint endpoint{};
    Setup setup;
    WireStatus status = WireStatus::ok;
    std::uint64_t offset = 0;  // Of its data in the file.
    std::uint32_t size = 0;
    std::uint32_t captured = 0;
    std::uint32_t asked = 0;  // For a read, if the capture says.
    bool waited = false;      // The device was sent something while this read was pending.

    bool was_given_up() const { return status == WireStatus::killed || status == WireStatus::unlinked; }
    // Throws an Error if the capture left these bytes out.
    void read(const CaptureFile& file, std::size_t from, Buffer bytes) const;
    Bytes data(const CaptureFile& file) const;
};

// A place among them, which can be copied.
class TransferCursor {
public:
    // Of every device, or of one.
    explicit TransferCursor(const CaptureFile& file, std::optional<BusAddress> device = {})
        : packets_(file), device_(device) {}

    std::optional<RecordedTransfer> next();
    // The reads and control transfers that have begun and not ended.
    std::vector<RecordedTransfer> unfinished() const;

private:
    enum class Stage { request, data, completion, whole };

    struct Record {
        std::uint64_t id = 0;
        Stage stage = Stage::request;
        RecordedTransfer transfer;
    };

    std::optional<Record> from_usbmon(const Packet& packet) const;
    std::optional<Record> from_usbpcap(const Packet& packet) const;
    std::optional<RecordedTransfer> take(Record record);

    PacketCursor packets_;
    std::optional<BusAddress> device_;
    std::map<std::pair<BusAddress, std::uint64_t>, RecordedTransfer> begun_;
};

}  // namespace wia::usb
