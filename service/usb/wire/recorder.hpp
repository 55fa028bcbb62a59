// Writes transfers as a pcap file in usbmon's format.
#pragma once

#include <memory>

#include "usbip.hpp"

namespace wia::usb {

class Recorder {
public:
    // libpcap refuses a record above 256 KiB.
    static constexpr std::size_t largest_transfer = std::size_t{240} << 10;

    // What the file must begin with.
    static View file_header();

    // The device appears at this address of bus 1.
    Recorder(std::unique_ptr<Stream> file, std::uint8_t address) : file_(std::move(file)), address_(address) {}

    // A request or its answer, whose data may be in two parts. Each is one write, so that a crash loses nothing.
    // False if that fails.
    bool add(const Header& message, PipeType type, View data, View more = {});

private:
    std::unique_ptr<Stream> file_;
    std::uint8_t address_;
    Bytes record_;
};

}  // namespace wia::usb
