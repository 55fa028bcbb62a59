#include "recorder.hpp"

#include <algorithm>
#include <chrono>

#include "usbmon.hpp"

namespace wia::usb {
namespace {

template <class Plain>
View bytes_of(const Plain& plain) {
    return {reinterpret_cast<const std::uint8_t*>(&plain), sizeof plain};
}

}  // namespace

View Recorder::file_header() {
    static constexpr std::uint32_t header[] = {0xA1B2C3D4, 0x00040002, 0, 0, 256 << 10, UsbmonHeader::link_type};
    return bytes_of(header);
}

bool Recorder::add(const Header& message, PipeType type, View data, View more) {
    using namespace std::chrono;
    const std::int64_t now = duration_cast<microseconds>(system_clock::now().time_since_epoch()).count();
    const bool is_request = message.kind == Header::Kind::submit;
    const bool has_setup = is_request && type == PipeType::control;
    const auto size = static_cast<std::uint32_t>(data.size() + more.size());
    const auto* const types = UsbmonHeader::pipe_types;
    const UsbmonHeader header{.id = std::uint64_t{address_} << 32 | static_cast<std::uint32_t>(message.sequence),
                              .event = is_request ? 'S' : 'C',
                              .transfer_type = static_cast<std::uint8_t>(std::find(types, types + 4, type) - types),
                              .endpoint = message.endpoint,
                              .address = address_,
                              .bus = 1,
                              .no_setup = has_setup ? '\0' : '-',
                              .no_data = is_request != is_in(message.endpoint) ? '\0'
                                         : is_request                          ? '<'
                                                                               : '>',
                              .seconds = now / 1'000'000,
                              .microseconds = static_cast<std::int32_t>(now % 1'000'000),
                              .status = is_request ? WireStatus::in_progress : message.status,
                              .length = message.length,
                              .captured = size,
                              .setup = has_setup ? message.setup : Setup{},
                              .interval = static_cast<std::int32_t>(message.interval)};
    const std::uint32_t whole = size + static_cast<std::uint32_t>(sizeof header);
    const std::uint32_t framing[] = {static_cast<std::uint32_t>(header.seconds),
                                     static_cast<std::uint32_t>(header.microseconds), whole, whole};
    record_.clear();
    for (const View part : {bytes_of(framing), bytes_of(header), data, more})
        record_.insert(record_.end(), part.begin(), part.end());
    return file_->write(record_);
}

}  // namespace wia::usb
