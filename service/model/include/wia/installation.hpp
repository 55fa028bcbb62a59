// What Windows would know about a device once its INF is installed. The daemon hands this to the device's host.
#pragma once

#include <sti.h>

#include <wia/value.hpp>

namespace wia {

// The class of the flatbed driver, which hosts microdrivers.
constexpr GUID microdriver_host_class = {0xbb6cf8e2, 0x1511, 0x40bd, {0x91, 0xba, 0x80, 0xd4, 0x3c, 0x53, 0x06, 0x4e}};
// The DeviceData value that tells it which one.
constexpr std::string_view microdriver_value = "MicroDriver";

struct RegistryValue {
    enum class Root { device, classes, machine, user };
    using Data = std::variant<std::uint32_t, std::string, std::vector<std::string>, Bytes>;

    Root root = Root::device;
    std::string key;
    std::string name;
    Data data;
};

// The kernel driver that an INF asks for.
enum class UsbDriver { none, usbscan, winusb };
constexpr std::string_view usbscan_port = R"(\\.\Usbscan0)";

struct Installation {
    std::uint32_t index = 0;  // Makes the WIA device id unique.
    std::string driver;       // The module's path, as the host names it.
    GUID class_id{};          // Null if unknown.
    std::string name;
    std::string description;
    std::string manufacturer;
    std::string port = "AUTO";
    std::string hardware_id;
    std::string driver_version = "0.0.0.0";
    std::string ui_class_id = "{00000000-0000-0000-0000-000000000000}";
    std::uint16_t type = StiDeviceTypeScanner;
    std::uint16_t subtype = 0;
    std::uint32_t hardware_configuration = STI_HW_CONFIG_UNKNOWN;
    std::optional<std::uint32_t> capabilities;  // Without an INF, the driver's own word counts.
    std::uint32_t poll_milliseconds = 1000;
    std::uint32_t sti_version = STI_VERSION_3 & ~STI_VERSION_FLAG_MASK;
    bool eager_items = false;      // Initialise every item's properties when a client connects.
    bool bottom_up_bands = false;  // The header that wiasGetImageInformation gives MEMORYBMP has a positive height.
    std::vector<std::string> color_profiles{"sRGB Color Space Profile.icm"};
    std::vector<RegistryValue> registry;
    UsbDriver usb_driver = UsbDriver::none;
    std::vector<RegistryValue> hardware_registry;  // From the .HW section of a WinUSB device.
    std::vector<std::string> library_folders;      // Under Wine: where its DLLs are looked for, before Wine's own.
    std::string drive_c;                           // Under Wine: a folder whose files are also seen on C:. Or empty.
};

// WIA_DIP_DEV_ID, by which applications know the device.
std::string wia_device_id(const Installation& installation);
// The WIA_DIP properties. A loaded driver may know better of its capabilities and its STI version.
std::vector<PropertyValue> device_properties(const Installation& installation);

}  // namespace wia
