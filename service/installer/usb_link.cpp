#include "usb_link.hpp"

#include <wia/error.hpp>
#include <wia/text.hpp>

#include "descriptors.hpp"

namespace wia {
namespace {

// From HOST[:PORT]/BUSID, with an IPv6 address in brackets. Empty if it is not of that form.
std::vector<std::string> remote_parts(std::string_view rest) {
    constexpr std::size_t longest_bus_id = 31;
    const std::vector<std::string> halves = split(rest, '/');
    if (halves.size() != 2 || halves[1].empty() || halves[1].size() > longest_bus_id) return {};
    const std::size_t colon = halves[0].ends_with(']') ? std::string::npos : halves[0].rfind(':');
    std::string host = halves[0].substr(0, colon);
    const std::int64_t port =
        colon == std::string::npos ? 3240 : parse_integer(halves[0].substr(colon + 1)).value_or(0);
    if (host.starts_with('[') && host.ends_with(']')) host = host.substr(1, host.size() - 2);
    if (host.empty() || port < 1 || port > UINT16_MAX) return {};
    return {host, cat(port), halves[1]};
}

}  // namespace

UsbLink::UsbLink(std::string_view written, std::filesystem::path start)
    : text(trim(written)), folder(std::move(start)) {
    const std::size_t colon = text.find(':');
    const std::string scheme = lowercase(text.substr(0, colon));
    const std::string rest(colon == std::string::npos ? "" : trim(std::string_view(text).substr(colon + 1)));
    if (scheme == "exec" && !rest.empty()) {
        parts = {rest};
    } else if (scheme == "replay" && !rest.empty()) {
        kind = Kind::recording;
        parts = {folder / rest};
    } else if (scheme == "usbip" && rest.starts_with("//")) {
        kind = Kind::remote;
        parts = remote_parts(rest.substr(2));
    } else if (usb::DeviceIds::parse(text)) {
        kind = Kind::local;
        parts = {text};
    }
    if (parts.empty() || text.find('\0') != std::string::npos)
        throw Error::usage(cat(in_quotes(text),
                               " is no USB link; use exec:COMMAND, replay:FILE, usbip://HOST[:PORT]/BUSID, or VID:PID "
                               "such as 04a9:190d"));
}

UsbPeer UsbLink::peer() const {
    return kind == Kind::simulator ? UsbPeer::simulator : kind == Kind::recording ? UsbPeer::recording : UsbPeer::real;
}

}  // namespace wia
