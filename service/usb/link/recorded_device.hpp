// Finds the device among those in a capture.
#pragma once

#include <set>

#include "recorded_transfers.hpp"

namespace wia::usb {

struct RecordedDevice {
    BusAddress address;
    // By the value and index of the request. Those of device and configuration are made up if the capture lacks them.
    std::map<std::pair<std::uint16_t, std::uint16_t>, Bytes> descriptors;
    std::map<Endpoint, Pipe> pipes;
    std::set<Endpoint> patient;  // On these, a read has been left waiting.
    std::uint64_t bulk_bytes = 0;
    std::uint64_t transfers = 0;

    // Empty if there is none.
    Bytes descriptor(const Setup& request) const;
    Descriptors main_descriptors() const;
};

// The busiest of those with one of these ids; or else of those that the capture does not name; or else of all but hubs.
// It reads the whole file, and throws an Error if that is damaged or has no device.
RecordedDevice find_device(const CaptureFile& file, const std::vector<DeviceIds>& wanted);

}  // namespace wia::usb
