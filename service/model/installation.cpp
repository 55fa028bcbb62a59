#include <wia/installation.hpp>

#include <wia/text.hpp>

namespace wia {

std::string wia_device_id(const Installation& installation) {
    return "{6BDD1FC6-810F-11D0-BEC7-08002BE2092F}\\" + cat(10000 + installation.index % 10000).substr(1);
}

std::vector<PropertyValue> device_properties(const Installation& installed) {
    const auto number = [](std::int64_t bits) { return static_cast<std::int32_t>(bits); };
#define FIXED(id, value) fixed_property(id, id##_STR, value)
    return {FIXED(WIA_DIP_DEV_ID, wia_device_id(installed)),
            FIXED(WIA_DIP_VEND_DESC, installed.manufacturer),
            FIXED(WIA_DIP_DEV_DESC, installed.description),
            FIXED(WIA_DIP_DEV_TYPE, number(installed.type << 16 | installed.subtype)),
            FIXED(WIA_DIP_PORT_NAME, installed.port),
            FIXED(WIA_DIP_DEV_NAME, installed.name),
            FIXED(WIA_DIP_SERVER_NAME, "local"),
            FIXED(WIA_DIP_REMOTE_DEV_ID, ""),
            FIXED(WIA_DIP_UI_CLSID, installed.ui_class_id),
            FIXED(WIA_DIP_HW_CONFIG, number(installed.hardware_configuration)),
            FIXED(WIA_DIP_BAUDRATE, ""),
            FIXED(WIA_DIP_STI_GEN_CAPABILITIES, number(installed.capabilities.value_or(0))),
            FIXED(WIA_DIP_WIA_VERSION, "2.0"),
            FIXED(WIA_DIP_DRIVER_VERSION, installed.driver_version),
            FIXED(WIA_DIP_PNP_ID, installed.hardware_id),
            FIXED(WIA_DIP_STI_DRIVER_VERSION, number(installed.sti_version))};
#undef FIXED
}

}  // namespace wia
