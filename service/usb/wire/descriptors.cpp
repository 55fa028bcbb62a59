#include "descriptors.hpp"

#include <algorithm>
#include <charconv>

#include <wia/error.hpp>
#include <wia/text.hpp>

namespace wia::usb {
namespace {

std::optional<std::uint16_t> hex_number(std::string_view text) {
    std::uint16_t number = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number, 16);
    return error == std::errc() && end == text.data() + text.size() ? std::optional(number) : std::nullopt;
}

bool has_type(View descriptor, DescriptorType type, std::size_t size) {
    return descriptor.size() >= size && descriptor[1] == static_cast<std::uint8_t>(type);
}

std::vector<View> descriptors_in(View rest) {
    std::vector<View> parts;
    for (; !rest.empty(); rest = rest.subspan(rest[0])) {
        if (rest[0] < 2 || rest[0] > rest.size())
            throw Error(E_FAIL, cat("the configuration descriptor is damaged at ", bytes_text(rest, 8)));
        parts.push_back(rest.first(rest[0]));
    }
    return parts;
}

}  // namespace

Setup Setup::for_descriptor(DescriptorType kind, std::uint8_t number, std::uint16_t language, std::size_t size) {
    return {0x80, get_descriptor, static_cast<std::uint16_t>(static_cast<int>(kind) << 8 | number), language,
            static_cast<std::uint16_t>(std::min<std::size_t>(size, UINT16_MAX))};
}

std::string DeviceIds::text() const { return cat(hex_digits(vendor, 4), ':', hex_digits(product, 4)); }

std::optional<DeviceIds> DeviceIds::parse(std::string_view text) {
    const std::size_t colon = text.find(':');
    const auto vendor = hex_number(text.substr(0, colon));
    const auto product = colon == text.npos ? std::nullopt : hex_number(text.substr(colon + 1));
    return vendor && product ? std::optional(DeviceIds{*vendor, *product}) : std::nullopt;
}

std::optional<HardwareId> HardwareId::parse(std::string_view text) {
    const std::string folded = lowercase(text);
    const auto field = [&](std::string_view name, std::size_t digits) {
        const std::size_t at = folded.find(name);
        return at == folded.npos ? std::nullopt : hex_number(folded.substr(at + name.size(), digits));
    };
    const auto vendor = field("usb\\vid_", 4);
    const auto product = field("&pid_", 4);
    if (!vendor || !product) return std::nullopt;
    HardwareId id{{*vendor, *product}, field("&rev_", 4)};
    if (const auto number = field("&mi_", 2)) id.function = static_cast<std::uint8_t>(*number);
    return id;
}

Descriptors::Descriptors(Bytes of_device, Bytes of_configuration)
    : device(std::move(of_device)), configuration(std::move(of_configuration)) {
    if (!has_type(device, DescriptorType::device, device_size))
        throw Error(E_FAIL, cat("the device descriptor is damaged: ", bytes_text(device)));
    if (!has_type(configuration, DescriptorType::configuration, configuration_header_size))
        throw Error(E_FAIL, cat("the configuration descriptor is damaged: ", bytes_text(configuration)));
    for (const View part : descriptors_in(configuration)) {
        if (has_type(part, DescriptorType::setting, 9))
            interfaces.push_back({part[2], part[3], Bytes(part.begin(), part.begin() + 9)});
        if (!has_type(part, DescriptorType::endpoint, 7) || interfaces.empty()) continue;
        const Pipe pipe{Endpoint{part[2]}, static_cast<PipeType>(part[3] & 3),
                        static_cast<std::uint16_t>(word_at(part, 4) & 0x7FF), part[6]};
        if (pipe.packet_size == 0 && pipe.type != PipeType::isochronous)
            throw Error(E_FAIL, cat("endpoint 0x", hex_digits(part[2], 2), " has packets of no size"));
        interfaces.back().pipes.push_back(pipe);
    }
    if (interfaces.empty()) throw Error(E_FAIL, "the configuration has no interface");
}

Descriptors Descriptors::function(std::uint8_t first_interface) const {
    const std::vector<View> parts = descriptors_in(configuration);
    std::uint8_t count = 1;
    for (const View part : parts) {
        if (has_type(part, DescriptorType::association, 4) && part[2] == first_interface) count = part[3];
    }
    Bytes own(parts[0].begin(), parts[0].end());
    bool inside = false;
    for (const View part : parts) {
        if (has_type(part, DescriptorType::setting, 9) || has_type(part, DescriptorType::association, 4))
            inside = part[2] >= first_interface && part[2] - first_interface < count;
        if (inside) own.insert(own.end(), part.begin(), part.end());
    }
    if (own.size() == parts[0].size() || own.size() < configuration_header_size)
        throw Error(E_FAIL,
                    cat("the device has no interface ", first_interface, ", which the INF's hardware id names"));
    own[2] = static_cast<std::uint8_t>(own.size());
    own[3] = static_cast<std::uint8_t>(own.size() >> 8);
    own[4] = count;
    return {device, own};
}

DeviceIds Descriptors::ids() const { return {word_at(device, 8), word_at(device, 10)}; }

std::uint16_t Descriptors::release() const { return word_at(device, 12); }

std::string hex_digits(std::uint32_t number, int digits) {
    std::string text;
    while (digits-- > 0) text += "0123456789abcdef"[number >> (4 * digits) & 15];
    return text;
}

std::string bytes_text(View bytes, std::size_t most) {
    std::string text;
    for (const std::uint8_t byte : bytes.first(std::min(bytes.size(), most)))
        text.append(text.empty() ? "" : " ").append(hex_digits(byte, 2));
    return bytes.empty() ? "no bytes" : bytes.size() > most ? text + " ..." : text;
}

std::string pipe_text(PipeType type, Endpoint endpoint, bool in) {
    constexpr const char* names[] = {"control", "isochronous", "bulk", "interrupt"};
    return cat(names[static_cast<std::size_t>(type)], in ? " IN" : " OUT",
               type == PipeType::control ? "" : " 0x" + hex_digits(address_of(endpoint), 2));
}

}  // namespace wia::usb
