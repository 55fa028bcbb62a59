#include "device_server.hpp"

namespace wia::usb {

void DeviceServer::offer(const Exported& device) {
    if (Bytes request(import_request_size); client_.read(request)) client_.write(import_answer(device));
}

std::optional<DeviceServer::Request> DeviceServer::next() {
    Header::Raw raw;
    if (!client_.read(raw)) return std::nullopt;
    Request request{Header::decode(raw)};
    if (request.header.length > largest_transfer) return std::nullopt;
    if (request.header.kind == Header::Kind::submit && !is_in(request.header.endpoint))
        request.data.resize(request.header.length);
    return client_.read(request.data) ? std::optional(std::move(request)) : std::nullopt;
}

void DeviceServer::answer_read(Sequence sequence, WireStatus status, View data) {
    send({.kind = Header::Kind::submitted,
          .sequence = sequence,
          .length = static_cast<std::uint32_t>(data.size()),
          .status = status},
         data);
}

void DeviceServer::answer_write(Sequence sequence, WireStatus status, std::size_t count) {
    send({.kind = Header::Kind::submitted,
          .sequence = sequence,
          .length = static_cast<std::uint32_t>(count),
          .status = status},
         {});
}

void DeviceServer::answer_unlink(Sequence sequence, bool in_time) {
    send({.kind = Header::Kind::unlinked,
          .sequence = sequence,
          .status = in_time ? WireStatus::unlinked : WireStatus::ok},
         {});
}

// If the client has left, the next read finds that out.
void DeviceServer::send(const Header& header, View data) {
    Bytes message;
    header.append_to(message);
    const std::lock_guard lock(mutex_);
    if (client_.write(message)) client_.write(data);
}

}  // namespace wia::usb
