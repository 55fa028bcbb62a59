#pragma once

#include <wia/item.hpp>

namespace wia {

// One connection to a device. It ends with close, or with the last Device or Item that came from it.
class Device {
public:
    explicit Device(std::shared_ptr<DeviceLink> link) : link_(std::move(link)) {}

    const std::string& id() const;
    DriverModel model() const;

    // The tree as it is now, parents before their children.
    std::vector<Item> items() const;
    Item root() const;
    // Takes "Root", a path below it such as "Store/Spare", or a full name. The Error lists the choices.
    Item item(std::string_view path) const;
    // The first item that has data to transfer.
    Item first_source() const;

    // STI_ONLINESTATE flags.
    DWORD online_state() const;
    DiagnosticResult diagnose() const;
    void reset() const;
    Bytes escape(DWORD code, const Bytes& input, DWORD output_size) const;

    void close() const;

private:
    std::shared_ptr<DeviceLink> link_;
};

// The paths by which Device::item finds these items, which are a whole result of Device::items.
std::vector<std::string> item_paths(const std::vector<Item>& items);

}  // namespace wia
