#include "usbip.hpp"

#include <cstring>

#include <wia/error.hpp>
#include <wia/text.hpp>

namespace wia::usb {
namespace {

// The version, and then the operation.
constexpr std::uint32_t import_asked = 0x01118003;
constexpr std::uint32_t import_answered = 0x01110003;
constexpr std::size_t answer_size = 320;
constexpr std::size_t bus_id_at = 264, bus_at = 296, address_at = 300, speed_at = 304, ids_at = 308, release_at = 312;
constexpr std::uint32_t direction_in_flag = 0x200;

std::uint32_t number_at(View bytes, std::size_t at) {
    std::uint32_t number = 0;
    for (const std::uint8_t byte : bytes.subspan(at, 4)) number = number << 8 | byte;
    return number;
}

template <class Number>
void put_number(Buffer bytes, std::size_t at, Number number) {
    for (std::size_t i = 0; i < 4; ++i)
        bytes[at + i] = static_cast<std::uint8_t>(static_cast<std::uint32_t>(number) >> (24 - 8 * i));
}

}  // namespace

Header Header::decode(const Raw& raw) {
    Header header{.kind = Kind{number_at(raw, 0)},
                  .sequence = Sequence{number_at(raw, 4)},
                  .device = number_at(raw, 8),
                  .endpoint = static_cast<Endpoint>((number_at(raw, 12) ? 0x80 : 0) | (number_at(raw, 16) & 15)),
                  .length = number_at(raw, 24),
                  .interval = number_at(raw, 36),
                  .victim = Sequence{number_at(raw, 20)},
                  .status = static_cast<WireStatus>(number_at(raw, 20))};
    header.setup = {raw[40], raw[41], word_at(raw, 42), word_at(raw, 44), word_at(raw, 46)};
    return header;
}

void Header::append_to(Bytes& message) const {
    Raw raw{};
    put_number(raw, 0, kind);
    put_number(raw, 4, sequence);
    put_number(raw, 8, device);
    put_number(raw, 12, is_in(endpoint));
    put_number(raw, 16, address_of(endpoint) & 15);
    if (kind == Kind::submit) put_number(raw, 20, is_in(endpoint) ? direction_in_flag : 0);
    if (kind == Kind::unlink) put_number(raw, 20, victim);
    if (kind == Kind::submitted || kind == Kind::unlinked) put_number(raw, 20, status);
    put_number(raw, 24, length);
    put_number(raw, 36, interval);
    std::memcpy(&raw[40], &setup, sizeof setup);
    message.insert(message.end(), raw.begin(), raw.end());
}

std::optional<std::variant<Exported, ImportRefusal>> import_device(Stream& stream, std::string_view bus_id) {
    Bytes request(import_request_size);
    put_number(request, 0, import_asked);
    bus_id.copy(reinterpret_cast<char*>(&request[8]), request.size() - 9);
    // Whatever a peer said before it left is still to be read.
    stream.write(request);
    Bytes answer(answer_size);
    const Buffer start = Buffer(answer).first(8);
    if (!stream.read(start)) return std::nullopt;
    if (number_at(answer, 0) != import_answered)
        throw Error(E_FAIL, cat("it does not speak USB/IP: it began with ", bytes_text(start), ", or ",
                                in_quotes(printable(valid_utf8(std::string(start.begin(), start.end()))))));
    if (number_at(answer, 4) != 0) return ImportRefusal{number_at(answer, 4)};
    if (!stream.read(Buffer(answer).subspan(start.size()))) return std::nullopt;
    const std::uint32_t ids = number_at(answer, ids_at);
    return Exported{number_at(answer, bus_at) << 16 | number_at(answer, address_at),
                    Speed{number_at(answer, speed_at)},
                    {static_cast<std::uint16_t>(ids >> 16), static_cast<std::uint16_t>(ids)},
                    static_cast<std::uint16_t>(number_at(answer, release_at) >> 16)};
}

Bytes import_answer(const Exported& device) {
    Bytes answer(answer_size);
    put_number(answer, 0, import_answered);
    only_bus_id.copy(reinterpret_cast<char*>(&answer[bus_id_at]), only_bus_id.size());
    put_number(answer, bus_at, device.device >> 16);
    put_number(answer, address_at, device.device & 0xFFFF);
    put_number(answer, speed_at, device.speed);
    put_number(answer, ids_at, std::uint32_t{device.ids.vendor} << 16 | device.ids.product);
    put_number(answer, release_at, std::uint32_t{device.release} << 16);
    return answer;
}

}  // namespace wia::usb
