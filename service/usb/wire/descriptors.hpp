// What the USB specification defines: endpoints, control requests and descriptors.
#pragma once

#include <span>

#include <wia/value.hpp>

namespace wia::usb {

using View = std::span<const std::uint8_t>;
using Buffer = std::span<std::uint8_t>;

// An address: the number, with 0x80 for IN.
enum class Endpoint : std::uint8_t { control = 0 };

constexpr std::uint8_t address_of(Endpoint endpoint) { return static_cast<std::uint8_t>(endpoint); }
constexpr bool is_in(Endpoint endpoint) { return (address_of(endpoint) & 0x80) != 0; }

// As in an endpoint's descriptor.
enum class PipeType : std::uint8_t { control, isochronous, bulk, interrupt };

struct Pipe {
    Endpoint endpoint = Endpoint::control;
    PipeType type = PipeType::control;
    std::uint16_t packet_size = 64;
    std::uint8_t interval = 0;
};

enum class DescriptorType : std::uint8_t { device = 1, configuration, string, setting, endpoint, association = 11 };

// The eight bytes that begin a control transfer, laid out as on the wire.
struct Setup {
    enum Standard : std::uint8_t {
        get_status = 0,
        clear_feature = 1,
        get_descriptor = 6,
        set_configuration = 9,
        set_interface = 11
    };

    std::uint8_t type = 0;
    std::uint8_t request = 0;
    std::uint16_t value = 0;
    std::uint16_t index = 0;
    std::uint16_t length = 0;

    static Setup for_descriptor(DescriptorType kind, std::uint8_t number, std::uint16_t language, std::size_t size);
    static Setup to_clear_halt(Endpoint endpoint) { return {0x02, clear_feature, 0, address_of(endpoint)}; }

    bool is_in() const { return (type & 0x80) != 0; }
    bool is_standard() const { return (type & 0x60) == 0; }
    bool is(Standard known) const { return is_standard() && request == known; }
    bool clears_halt() const { return type == 0x02 && request == clear_feature && value == 0; }
    View bytes() const { return {reinterpret_cast<const std::uint8_t*>(this), sizeof *this}; }
};
static_assert(sizeof(Setup) == 8);

struct DeviceIds {
    std::uint16_t vendor = 0;
    std::uint16_t product = 0;

    bool operator==(const DeviceIds&) const = default;
    // Such as "04a9:190d".
    std::string text() const;
    static std::optional<DeviceIds> parse(std::string_view text);
};

// Such as USB\VID_04A9&PID_190D&MI_01.
struct HardwareId {
    DeviceIds ids;
    std::optional<std::uint16_t> release;
    std::optional<std::uint8_t> function;  // The first interface of one part of a composite device.

    // Nothing for another bus, or for a class.
    static std::optional<HardwareId> parse(std::string_view text);
};

// One alternate setting of an interface.
struct Interface {
    std::uint8_t number = 0;
    std::uint8_t setting = 0;
    Bytes descriptor;
    std::vector<Pipe> pipes;
};

struct Descriptors {
    static constexpr std::size_t device_size = 18;
    static constexpr std::size_t configuration_header_size = 9;

    // Throws an Error that says what is wrong with them.
    Descriptors(Bytes of_device, Bytes of_configuration);

    // As Windows shows one function of a composite device. Throws an Error if there is no such interface.
    Descriptors function(std::uint8_t first_interface) const;
    DeviceIds ids() const;
    std::uint16_t release() const;

    Bytes device;
    Bytes configuration;
    std::vector<Interface> interfaces;  // At least one.
};

// Little-endian.
inline std::uint16_t word_at(View bytes, std::size_t at) {
    return static_cast<std::uint16_t>(bytes[at] | bytes[at + 1] << 8);
}

// In lower case, without a prefix.
std::string hex_digits(std::uint32_t number, int digits);
// The first bytes, such as "1b 40 00", with "..." if there are more.
std::string bytes_text(View bytes, std::size_t most = 24);
// Such as "bulk IN 0x81" or "control OUT".
std::string pipe_text(PipeType type, Endpoint endpoint, bool in);

}  // namespace wia::usb
