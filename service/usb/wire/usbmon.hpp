// The record of Linux's USB monitor, as https://www.tcpdump.org/linktypes.html has it.
#pragma once

#include "usbip.hpp"

namespace wia::usb {

struct UsbmonHeader {
    static constexpr std::uint32_t link_type = 220;
    // The older kind ends after `setup`.
    static constexpr std::uint32_t short_link_type = 189;
    static constexpr std::size_t short_size = 48;
    // By `transfer_type`, which USBPcap numbers in the same way.
    static constexpr PipeType pipe_types[] = {PipeType::isochronous, PipeType::interrupt, PipeType::control,
                                              PipeType::bulk};

    std::uint64_t id;
    char event;  // 'S' for a request, 'C' for its completion, and 'E' if it was not taken.
    std::uint8_t transfer_type;
    Endpoint endpoint;
    std::uint8_t address;
    std::uint16_t bus;
    char no_setup;
    char no_data;
    std::int64_t seconds;
    std::int32_t microseconds;
    WireStatus status;
    std::uint32_t length;
    std::uint32_t captured;
    Setup setup;
    std::int32_t interval;
    std::uint32_t isochronous[3];
};
static_assert(sizeof(UsbmonHeader) == 64);

}  // namespace wia::usb
