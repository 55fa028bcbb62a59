// Wine's SetupAPI finds devices in the registry, which all hosts share. Here it is shown a key of this host's instead.
#include <windows.h>
#include <cfgmgr32.h>
#include <setupapi.h>

#include <wia/error.hpp>
#include <wia/names.hpp>
#include <wia/text.hpp>

#include "../exported.hpp"
#include "device_key.hpp"
#include "hooks.hpp"
#include "port.hpp"
#include "../redirect.hpp"

namespace wia {
namespace {

// The setup class of scanners and cameras, and the interface that usbscan gives them.
constexpr GUID image_class{0x6BDD1FC6, 0x810F, 0x11D0, {0xBE, 0xC7, 0x08, 0x00, 0x2B, 0xE2, 0x09, 0x2F}};
constexpr GUID usb_device_interface{0xA5DCBF10, 0x6530, 0x11D2, {0x90, 0x1F, 0x00, 0xC0, 0x4F, 0xB9, 0x51, 0xED}};

HKEY own_machine = nullptr;
std::vector<GUID> offered_interfaces;

HKEY own(HKEY parent, LPCWSTR path) {
    usb::Port::instance().note_search();
    return parent == HKEY_LOCAL_MACHINE && path && _wcsnicmp(path, L"System\\", 7) == 0 ? own_machine : parent;
}

LSTATUS WINAPI open_key_ex(HKEY parent, LPCWSTR path, DWORD options, REGSAM access, PHKEY key) {
    return RegOpenKeyExW(own(parent, path), path, options, access, key);
}

LSTATUS WINAPI open_key(HKEY parent, LPCWSTR path, PHKEY key) { return RegOpenKeyW(own(parent, path), path, key); }

// A volatile key can have no other kind below it.
LSTATUS WINAPI create_key_ex(HKEY parent, LPCWSTR path, DWORD, LPWSTR type, DWORD options, REGSAM access,
                             LPSECURITY_ATTRIBUTES security, PHKEY key, LPDWORD disposition) {
    return RegCreateKeyExW(own(parent, path), path, 0, type, options | REG_OPTION_VOLATILE, access, security, key,
                           disposition);
}

LSTATUS WINAPI create_key(HKEY parent, LPCWSTR path, PHKEY key) {
    return create_key_ex(parent, path, 0, nullptr, 0, KEY_ALL_ACCESS, nullptr, key, nullptr);
}

void describe_device(const Installation& installation) {
    const usb::Port& port = usb::Port::instance();
    const std::string& id = port.instance_id();
    const auto set = [](const std::string& key, const std::string& name, RegistryValue::Data data) {
        store_volatile(own_machine,
                       {.key = R"(System\CurrentControlSet\)" + key, .name = name, .data = std::move(data)});
    };
    const std::string model = id.substr(0, id.rfind('\\'));
    const std::string release = "&REV_" + usb::hex_digits(port.descriptors().release(), 4);
    const std::string driver_key = guid_text(image_class) + "\\0000";
    const std::pair<const char*, RegistryValue::Data> properties[] = {
        {"ClassGUID", guid_text(image_class)},
        {"Class", "Image"},
        {"Driver", driver_key},
        {"DeviceDesc", installation.description},
        {"FriendlyName", installation.name},
        {"Mfg", installation.manufacturer},
        {"Service", installation.usb_driver == UsbDriver::winusb ? "WinUSB" : "usbscan"},
        {"HardwareID",
         std::vector{std::string(model).insert(std::min(model.find("&MI_"), model.size()), release), model}}};
    for (const auto& [name, data] : properties) set("Enum\\" + id, name, data);

    offered_interfaces = {usb_device_interface};
    if (installation.usb_driver != UsbDriver::winusb) offered_interfaces.push_back(image_class);
    for (const RegistryValue& value : installation.hardware_registry) {
        set(cat("Enum\\", id, "\\Device Parameters", value.key.empty() ? "" : "\\", value.key), value.name, value.data);
        if (!lowercase(value.name).starts_with("deviceinterfaceguid")) continue;
        const auto* one = std::get_if<std::string>(&value.data);
        const auto* several = std::get_if<std::vector<std::string>>(&value.data);
        for (const std::string& text : one ? std::vector{*one} : several ? *several : std::vector<std::string>()) {
            if (const auto guid = parse_guid(trim(text))) offered_interfaces.push_back(*guid);
        }
    }
    for (const RegistryValue& value : installation.registry) {
        if (value.root == RegistryValue::Root::device)
            set(cat("Control\\Class\\", driver_key, value.key.empty() ? "" : "\\", value.key), value.name, value.data);
    }
    set("Control\\Class\\" + driver_key, "CreateFileName", installation.port);
    for (const GUID& offered : offered_interfaces) {
        const std::string path = port.path_for(offered);
        const std::string key = cat("Control\\DeviceClasses\\", guid_text(offered), "\\##?#", path.substr(4));
        set(key, "DeviceInstance", id);
        set(key + "\\#", "SymbolicLink", path);
        set(key + "\\#\\Control", "Linked", 1U);
    }
}

// ---- What Wine's CfgMgr lacks. Each list has this device or nothing. ----

std::string text_from(const char* text) { return text ? text : ""; }
std::string text_from(const wchar_t* text) { return text ? to_utf8(text) : ""; }

bool is_present(const std::string& id) {
    usb::Port& port = usb::Port::instance();
    port.note_search();
    return port.is_attached() && !port.bus().is_gone() && (id.empty() || equal_ignoring_case(id, port.instance_id()));
}

std::string interface_path(const GUID* wanted, const std::string& id) {
    const bool is_offered = is_present(id) && wanted && std::ranges::count(offered_interfaces, *wanted) > 0;
    return is_offered ? usb::Port::instance().path_for(*wanted) : "";
}

// The filter is an enumerator, a model, a class or a service.
std::string device_id(const std::string& filter, ULONG flags) {
    if (!is_present("")) return {};
    const std::string& id = usb::Port::instance().instance_id();
    const bool fits = flags & CM_GETIDLIST_FILTER_ENUMERATOR ? lowercase(id).starts_with(lowercase(filter) + '\\')
                                                             : parse_guid(filter).value_or(image_class) == image_class;
    return fits ? id : "";
}

CONFIGRET give_size(const std::string& entry, PULONG size) {
    if (!size) return CR_INVALID_POINTER;
    *size = static_cast<ULONG>(entry.empty() ? 1 : entry.size() + 2);
    return CR_SUCCESS;
}

template <class Letter>
CONFIGRET give_list(const std::string& entry, Letter* list, ULONG room) {
    ULONG size = 0;
    give_size(entry, &size);
    if (!list || room < size) return CR_BUFFER_SMALL;
    std::fill(std::copy(entry.begin(), entry.end(), list), list + size, Letter{});
    return CR_SUCCESS;
}

// The arguments that these leave out, which end with a machine in the _Ex forms, change nothing here.
template <class Letter>
CONFIGRET WINAPI interface_list_size(PULONG size, LPGUID wanted, const Letter* id) {
    return give_size(interface_path(wanted, text_from(id)), size);
}

template <class Letter>
CONFIGRET WINAPI interface_list(LPGUID wanted, const Letter* id, Letter* list, ULONG room) {
    return give_list(interface_path(wanted, text_from(id)), list, room);
}

template <class Letter>
CONFIGRET WINAPI id_list_size(PULONG size, const Letter* filter, ULONG flags) {
    return give_size(device_id(text_from(filter), flags), size);
}

template <class Letter>
CONFIGRET WINAPI id_list(const Letter* filter, Letter* list, ULONG room, ULONG flags) {
    return give_list(device_id(text_from(filter), flags), list, room);
}

// A node lives as long as the set that it came from.
template <class Letter>
CONFIGRET WINAPI locate_node(PDEVINST node, const Letter* id) {
    if (!node) return CR_INVALID_POINTER;
    if (text_from(id).empty() || !is_present(text_from(id))) return CR_NO_SUCH_DEVNODE;
    static const HDEVINFO devices = exported<decltype(SetupDiGetClassDevsW)>(L"setupapi.dll", "SetupDiGetClassDevsW")(
        &image_class, nullptr, nullptr, DIGCF_PRESENT);
    SP_DEVINFO_DATA device{sizeof device};
    const bool found =
        exported<decltype(SetupDiEnumDeviceInfo)>(L"setupapi.dll", "SetupDiEnumDeviceInfo")(devices, 0, &device);
    *node = device.DevInst;
    return found ? CR_SUCCESS : CR_NO_SUCH_DEVNODE;
}

template <class Letter>
void hook_configuration_manager(HMODULE module, char suffix) {
    const std::pair<const char*, FARPROC> functions[] = {
        {"CM_Get_Device_Interface_List_Size", as_procedure(interface_list_size<Letter>)},
        {"CM_Get_Device_Interface_List", as_procedure(interface_list<Letter>)},
        {"CM_Get_Device_ID_List_Size", as_procedure(id_list_size<Letter>)},
        {"CM_Get_Device_ID_List", as_procedure(id_list<Letter>)},
        {"CM_Locate_DevNode", as_procedure(locate_node<Letter>)}};
    for (const auto& [name, function] : functions) {
        for (const char* form : {"", "_Ex"}) redirect_export(module, cat(name, form, suffix).c_str(), function);
    }
}

}  // namespace

void hook_discovery(const Installation& installation) {
    const std::wstring path = to_wide(cat("Software\\wiad-usb\\", GetCurrentProcessId()));
    RegDeleteTreeW(HKEY_CURRENT_USER, path.c_str());
    const HMODULE setup = LoadLibraryW(L"setupapi.dll");
    if (!setup || RegCreateKeyExW(HKEY_CURRENT_USER, path.c_str(), 0, nullptr, REG_OPTION_VOLATILE, KEY_ALL_ACCESS,
                                  nullptr, &own_machine, nullptr) != ERROR_SUCCESS)
        throw Error(E_FAIL, "its SetupAPI cannot be given a registry of its own");
    if (usb::Port::instance().is_attached()) describe_device(installation);

    const std::pair<const char*, FARPROC> registry[] = {{"RegOpenKeyExW", as_procedure(open_key_ex)},
                                                        {"RegOpenKeyW", as_procedure(open_key)},
                                                        {"RegCreateKeyExW", as_procedure(create_key_ex)},
                                                        {"RegCreateKeyW", as_procedure(create_key)}};
    for (const wchar_t* library : {L"setupapi.dll", L"cfgmgr32.dll"}) {
        const HMODULE module = LoadLibraryW(library);
        if (!module) continue;
        for (const auto& [name, function] : registry) {
            for (const wchar_t* source : {L"advapi32.dll", L"kernelbase.dll"})
                redirect_import(module, GetProcAddress(GetModuleHandleW(source), name), function);
        }
        hook_configuration_manager<char>(module, 'A');
        hook_configuration_manager<wchar_t>(module, 'W');
    }
}

}  // namespace wia
