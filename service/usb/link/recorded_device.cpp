#include "recorded_device.hpp"

#include <algorithm>

namespace wia::usb {
namespace {

constexpr std::size_t most_devices = 1024;
constexpr std::size_t most_descriptors = 64;
constexpr std::size_t largest_descriptor = 4096;
constexpr std::uint8_t hub_class = 9;

const Setup for_device = Setup::for_descriptor(DescriptorType::device, 0, 0, SIZE_MAX);
const Setup for_configuration = Setup::for_descriptor(DescriptorType::configuration, 0, 0, SIZE_MAX);

void learn(const CaptureFile& file, const RecordedTransfer& transfer, RecordedDevice& device) {
    if (transfer.type != PipeType::control) {
        const bool is_bulk = transfer.type == PipeType::bulk;
        device.pipes[transfer.endpoint] = {transfer.endpoint, transfer.type, std::uint16_t(is_bulk ? 512 : 64), 1};
        device.bulk_bytes += is_bulk ? transfer.size : 0;
        if (transfer.waited || transfer.was_given_up()) device.patient.insert(transfer.endpoint);
    }
    if (transfer.type != PipeType::control || !transfer.setup.is_standard()) ++device.transfers;
    if (transfer.type != PipeType::control || !transfer.setup.is(Setup::get_descriptor)) return;
    if (transfer.size > std::min<std::size_t>(transfer.captured, largest_descriptor) ||
        device.descriptors.size() >= most_descriptors)
        return;
    Bytes& known = device.descriptors[{transfer.setup.value, transfer.setup.index}];
    if (transfer.size > known.size()) known = transfer.data(file);
}

std::optional<DeviceIds> ids_of(const RecordedDevice& device) {
    const Bytes bytes = device.descriptor(for_device);
    if (bytes.size() < Descriptors::device_size) return std::nullopt;
    return DeviceIds{word_at(bytes, 8), word_at(bytes, 10)};
}

// For a capture that began after the device was plugged in: one interface, with the pipes that were used.
void make_up_descriptors(RecordedDevice& device, DeviceIds ids) {
    const auto low = [](std::size_t word) { return static_cast<std::uint8_t>(word); };
    const auto high = [](std::size_t word) { return static_cast<std::uint8_t>(word >> 8); };
    if (!ids_of(device))
        device.descriptors[{for_device.value, 0}] = {
            18, 1, 0, 2, 0, 0, 0, 64, low(ids.vendor), high(ids.vendor), low(ids.product), high(ids.product),
            0,  1, 0, 0, 0, 1};
    Bytes& bytes = device.descriptors[{for_configuration.value, 0}];
    if (bytes.size() > Descriptors::configuration_header_size && bytes.size() >= word_at(bytes, 2)) return;
    const std::size_t size = 18 + 7 * device.pipes.size();
    bytes = {9, 2, low(size), high(size), 1, 1, 0, 0xC0, 1, 9, 4, 0, 0, low(device.pipes.size()), 0xFF, 0, 0, 0};
    for (const auto& [endpoint, pipe] : device.pipes)
        bytes.insert(bytes.end(), {7, 5, address_of(endpoint), static_cast<std::uint8_t>(pipe.type),
                                   low(pipe.packet_size), high(pipe.packet_size), pipe.interval});
}

}  // namespace

Bytes RecordedDevice::descriptor(const Setup& request) const {
    const auto found = descriptors.find({request.value, request.index});
    Bytes bytes = found == descriptors.end() ? Bytes() : found->second;
    bytes.resize(std::min<std::size_t>(bytes.size(), request.length));
    return bytes;
}

Descriptors RecordedDevice::main_descriptors() const { return {descriptor(for_device), descriptor(for_configuration)}; }

RecordedDevice find_device(const CaptureFile& file, const std::vector<DeviceIds>& wanted) {
    std::map<BusAddress, RecordedDevice> devices;
    const auto hear = [&](const RecordedTransfer& transfer) {
        if (devices.size() < most_devices || devices.contains(transfer.address))
            learn(file, transfer,
                  devices.try_emplace(transfer.address, RecordedDevice{transfer.address}).first->second);
    };
    TransferCursor cursor(file);
    while (const auto transfer = cursor.next()) hear(*transfer);
    for (RecordedTransfer transfer : cursor.unfinished()) {
        transfer.waited = true;
        hear(transfer);
    }
    if (devices.empty()) throw Error::usage("it has no USB transfers from usbmon or USBPcap");

    const auto rank = [&](const auto& entry) {
        const RecordedDevice& device = entry.second;
        const auto ids = ids_of(device);
        const bool is_hub = ids && device.descriptor(for_device)[4] == hub_class;
        return std::tuple(ids && std::ranges::count(wanted, *ids) > 0, !ids && !wanted.empty() && device.bulk_bytes > 0,
                          !is_hub, device.bulk_bytes, device.transfers);
    };
    RecordedDevice device = std::ranges::max_element(devices, {}, rank)->second;
    make_up_descriptors(device, wanted.empty() ? DeviceIds() : wanted.front());
    for (const Interface& interface : device.main_descriptors().interfaces) {
        for (const Pipe& pipe : interface.pipes) {
            if (pipe.type != PipeType::isochronous) device.pipes[pipe.endpoint] = pipe;
        }
    }
    return device;
}

}  // namespace wia::usb
