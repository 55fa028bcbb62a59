// The messages of https://docs.kernel.org/usb/usbip_protocol.html
#pragma once

#include <array>

#include "stream.hpp"

namespace wia::usb {

// Linux's error numbers. A peer may send others.
enum class WireStatus : std::int32_t {
    ok = 0,
    killed = -2,
    no_device = -19,
    stall = -32,
    protocol_error = -71,
    overflow = -75,
    unlinked = -104,
    shut_down = -108,
    timed_out = -110,
    in_progress = -115,
};

// Numbers a request, and its answer.
enum class Sequence : std::uint32_t {};

// The most that either side moves in one message.
constexpr std::size_t largest_transfer = std::size_t{1} << 20;

struct Header {
    enum class Kind : std::uint32_t { submit = 1, unlink, submitted, unlinked };
    static constexpr std::size_t size = 48;
    using Raw = std::array<std::uint8_t, size>;

    Kind kind = Kind::submit;
    Sequence sequence{};
    std::uint32_t device = 0;
    Endpoint endpoint{};       // With its direction, also for control. An answer may leave it out.
    std::uint32_t length = 0;  // Asked for, or in an answer, done.
    std::uint32_t interval = 0;
    Setup setup;
    Sequence victim{};  // Of an unlink.
    WireStatus status = WireStatus::ok;

    static Header decode(const Raw& raw);
    void append_to(Bytes& message) const;
};

enum class Speed : std::uint32_t { low = 1, full, high, super = 5 };

// The answer to an import.
struct Exported {
    std::uint32_t device = 0;  // For each Header.
    Speed speed = Speed::high;
    DeviceIds ids;
    std::uint16_t release = 0;
};

constexpr std::size_t import_request_size = 40;
// What a simulator is asked for.
constexpr std::string_view only_bus_id = "1-1";

// The server said no, with one of the protocol's codes.
struct ImportRefusal {
    static constexpr std::uint32_t busy = 2;

    std::uint32_t code = 0;
};

// Nothing if the stream ends. Throws an Error if the peer does not speak USB/IP.
std::optional<std::variant<Exported, ImportRefusal>> import_device(Stream& stream, std::string_view bus_id);
Bytes import_answer(const Exported& device);

}  // namespace wia::usb
