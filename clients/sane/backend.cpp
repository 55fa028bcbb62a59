// The SANE API, under the names by which SANE's loader looks for a backend called "wia".
#include <dlfcn.h>

#include <list>

#include <wia/text.hpp>

#include "scanner.hpp"
#include "status.hpp"

namespace wia::sane {
namespace {

struct Backend {
    std::list<Scanner> scanners;
    // The last answer of sane_get_devices, and what it points to.
    std::vector<DeviceInfo> infos;
    std::vector<SANE_Device> devices;
    std::vector<const SANE_Device*> device_list;
} backend;

// This library is in lib/sane, and the wiad that belongs to it in bin. Empty if it has been copied elsewhere.
std::filesystem::path own_daemon() {
    Dl_info library{};
    if (dladdr(&backend, &library) == 0) return {};
    const auto program = std::filesystem::weakly_canonical(library.dli_fname).parent_path() / "../../bin/wiad";
    return exists(program) ? canonical(program) : std::filesystem::path();
}

Service find_service() { return Service::find({.program = own_daemon()}); }

// A camera has files, which SANE has no way to choose among.
std::vector<DeviceInfo> scanners_of(const Service& service) {
    std::vector<DeviceInfo> devices = service.devices();
    std::erase_if(devices, [](const DeviceInfo& device) {
        return !device.problem.empty() || device.type == "camera" || device.type == "video";
    });
    return devices;
}

// No exception may reach the application.
template <class Body>
SANE_Status guarded(bool arguments_are_valid, Body body) {
    if (!arguments_are_valid) return SANE_STATUS_INVAL;
    try {
        return body();
    } catch (const std::exception& failure) {
        return report(failure);
    }
}

Scanner& scanner(SANE_Handle handle) { return *static_cast<Scanner*>(handle); }

bool is_option(SANE_Int number) { return number >= 0 && number < option_count; }

}  // namespace

#pragma GCC visibility push(default)
extern "C" {

SANE_Status sane_wia_init(SANE_Int* version, SANE_Auth_Callback) {
    if (version) *version = SANE_VERSION_CODE(SANE_CURRENT_MAJOR, SANE_CURRENT_MINOR, 0);
    return SANE_STATUS_GOOD;
}

void sane_wia_exit() { backend = {}; }

SANE_Status sane_wia_get_devices(const SANE_Device*** list, SANE_Bool /*local_only*/) {
    return guarded(list, [&] {
        backend.infos = scanners_of(find_service());
        // Frontends print these as they are.
        for (DeviceInfo& info : backend.infos) {
            for (std::string* text : {&info.id, &info.manufacturer, &info.name}) *text = printable(*text);
        }
        backend.devices.clear();
        backend.device_list.clear();
        for (const DeviceInfo& info : backend.infos)
            backend.devices.push_back({info.id.c_str(),
                                       info.manufacturer.empty() ? "Noname" : info.manufacturer.c_str(),
                                       info.name.c_str(), "virtual device"});
        for (const SANE_Device& device : backend.devices) backend.device_list.push_back(&device);
        backend.device_list.push_back(nullptr);
        *list = backend.device_list.data();
        return SANE_STATUS_GOOD;
    });
}

// Each handle is a client of its own, so that a cancel or a transfer on one leaves the others alone.
SANE_Status sane_wia_open(SANE_String_Const name, SANE_Handle* handle) {
    return guarded(name && handle, [&] {
        const Service service = find_service();
        const std::vector<DeviceInfo> devices = scanners_of(service);
        const auto listed = std::find_if(devices.begin(), devices.end(), [name](const DeviceInfo& device) {
            return *name == '\0' || printable(device.id) == name;
        });
        *handle = &backend.scanners.emplace_back(service, listed == devices.end() ? name : listed->id.c_str());
        return SANE_STATUS_GOOD;
    });
}

void sane_wia_close(SANE_Handle handle) {
    backend.scanners.remove_if([handle](const Scanner& open) { return &open == handle; });
}

const SANE_Option_Descriptor* sane_wia_get_option_descriptor(SANE_Handle handle, SANE_Int number) {
    return handle && is_option(number) ? &scanner(handle).options().descriptor(static_cast<OptionId>(number)) : nullptr;
}

SANE_Status sane_wia_control_option(SANE_Handle handle, SANE_Int number, SANE_Action action, void* value,
                                    SANE_Int* info) {
    if (info) *info = 0;
    return guarded(handle && is_option(number) && (value || action == SANE_ACTION_SET_AUTO), [&] {
        const auto id = static_cast<OptionId>(number);
        if (action == SANE_ACTION_GET_VALUE) return scanner(handle).options().get(id, value), SANE_STATUS_GOOD;
        if (action != SANE_ACTION_SET_VALUE) return SANE_STATUS_UNSUPPORTED;
        const SANE_Int effects = scanner(handle).options_to_change().set(id, value);
        if (info) *info = effects;
        return SANE_STATUS_GOOD;
    });
}

SANE_Status sane_wia_get_parameters(SANE_Handle handle, SANE_Parameters* parameters) {
    return guarded(handle && parameters, [&] { return *parameters = scanner(handle).parameters(), SANE_STATUS_GOOD; });
}

SANE_Status sane_wia_start(SANE_Handle handle) {
    return guarded(handle, [&] { return scanner(handle).start(), SANE_STATUS_GOOD; });
}

SANE_Status sane_wia_read(SANE_Handle handle, SANE_Byte* buffer, SANE_Int most, SANE_Int* length) {
    if (length) *length = 0;
    return guarded(handle && buffer && most >= 0 && length, [&] {
        const auto count = scanner(handle).read({buffer, static_cast<std::size_t>(most)});
        *length = static_cast<SANE_Int>(count.value_or(0));
        return count ? SANE_STATUS_GOOD : SANE_STATUS_EOF;
    });
}

void sane_wia_cancel(SANE_Handle handle) {
    if (handle) scanner(handle).cancel();
}

// The page is there when sane_start returns, so a read never waits for the device in either mode.
SANE_Status sane_wia_set_io_mode(SANE_Handle handle, SANE_Bool /*non_blocking*/) {
    return handle && scanner(handle).is_reading() ? SANE_STATUS_GOOD : SANE_STATUS_INVAL;
}

SANE_Status sane_wia_get_select_fd(SANE_Handle handle, SANE_Int* /*descriptor*/) {
    return handle && scanner(handle).is_reading() ? SANE_STATUS_UNSUPPORTED : SANE_STATUS_INVAL;
}

}  // extern "C"
#pragma GCC visibility pop

}  // namespace wia::sane
