#include "usb_devices.hpp"

#include <fcntl.h>

#include <wia/text.hpp>

#include "configuration.hpp"
#include "link_process.hpp"
#include "recorder.hpp"

namespace wia {
namespace {

using Candidates = std::vector<InstalledDevice*>;

Candidates those_of(std::vector<InstalledDevice>& devices, const std::function<bool(const InstalledDevice&)>& wanted) {
    Candidates some;
    for (InstalledDevice& device : devices) {
        if (wanted(device)) some.push_back(&device);
    }
    return some;
}

std::vector<std::string> ids_of(const Candidates& devices) {
    std::vector<std::string> ids;
    for (const InstalledDevice* device : devices) ids.push_back(device->id);
    return ids;
}

InstalledDevice* chosen_of(const Candidates& devices, std::string_view wanted = {}) {
    return devices[choose_device({devices.begin(), devices.end()}, wanted)];
}

// As on Windows, an id with the device's release comes before one without.
InstalledDevice& select_model(const Candidates& models, const UsbLink& link, const DaemonOptions& options) {
    if (models.size() == 1) return *models[0];
    InstalledDevice any{.id = models[0]->entry_id, .usb = link};
    for (const InstalledDevice* model : models)
        any.usb_ids.insert(any.usb_ids.end(), model->usb_ids.begin(), model->usb_ids.end());
    if (any.usb_ids.empty()) return *chosen_of(models);
    const usb::Exported found = identify_usb_device(any, options.host.timeout);
    for (const std::optional<std::uint16_t> release : {std::optional(found.release), std::optional<std::uint16_t>()}) {
        for (InstalledDevice* model : models) {
            for (const std::string& text : model->hardware_ids) {
                const auto id = usb::HardwareId::parse(text);
                if (!id || id->ids != found.ids || id->release != release) continue;
                model->answer_to(text);
                return *model;
            }
        }
    }
    throw Error::usage(cat("the USB device is ", found.ids.text(),
                           ", which is no model's hardware id; choose one with -d: ", join(ids_of(models), ", ")));
}

void keep_one_model(std::vector<InstalledDevice>& devices, const std::string& id, const std::string& entry_id) {
    std::erase_if(devices, [&](const InstalledDevice& other) { return other.entry_id == entry_id && other.id != id; });
}

// Those that -d names, or else those that need USB, or else all.
Candidates candidates_for_link(std::vector<InstalledDevice>& devices, const DaemonOptions& options) {
    const Candidates all = those_of(devices, [](const InstalledDevice&) { return true; });
    if (!options.device.empty() || all.empty()) return {chosen_of(all, options.device)};
    const Candidates needy = those_of(devices, [](const InstalledDevice& device) {
        return device.usb || device.installation.usb_driver != UsbDriver::none;
    });
    return needy.empty() ? all : needy;
}

// A fault in the settings is for the checker to hear of, when it asks for them.
std::optional<UsbLink> link_for_check(const InstalledDevice& device) {
    try {
        return check_entry_of(device).usb;
    } catch (const Error&) {
        return std::nullopt;
    }
}

void record(InstalledDevice& device, const std::filesystem::path& file) {
    if (!device.usb) throw Error::usage(cat("--usb-record needs a USB link, and ", device.id, " has none: add --usb"));
    if (std::error_code unreadable;
        device.usb->kind == UsbLink::Kind::recording && equivalent(file, device.usb->parts[0], unreadable))
        throw Error::usage(cat("--usb-record would overwrite the recording that is being played, ", file.native()));
    device.usb_recording = file;
}

}  // namespace

void assign_usb_links(std::vector<InstalledDevice>& devices, const DaemonOptions& options) {
    std::string chosen;
    if (!options.usb.empty()) {
        const UsbLink link(options.usb, {});
        InstalledDevice& device = select_model(candidates_for_link(devices, options), link, options);
        device.plug_in(link);
        chosen = device.id;
        keep_one_model(devices, chosen, std::string(device.entry_id));
    }
    for (InstalledDevice& device : devices) {
        const auto link = options.for_check && !device.usb ? link_for_check(device) : std::nullopt;
        if (link) device.plug_in(*link);
    }
    for (std::size_t index = 0; index < devices.size(); ++index) {
        if (!devices[index].usb) continue;
        const std::string entry = devices[index].entry_id;
        Candidates models = those_of(devices, [&](const InstalledDevice& device) { return device.entry_id == entry; });
        if (!options.device.empty()) {
            InstalledDevice* named = candidates_for_link(devices, options)[0];
            if (named->entry_id == entry) models = {named};
        }
        keep_one_model(devices, std::string(select_model(models, *devices[index].usb, options).id), entry);
    }
    if (!options.usb_recording.empty()) {
        const Candidates wanted = chosen.empty()
                                      ? candidates_for_link(devices, options)
                                      : those_of(devices, [&](const InstalledDevice& one) { return one.id == chosen; });
        InstalledDevice& device = *chosen_of(wanted);
        record(device, options.usb_recording);
        chosen = device.id;
    }
    // The client then needs no -d.
    if (options.is_private && !chosen.empty())
        std::erase_if(devices, [&](const InstalledDevice& device) { return device.id != chosen; });
}

UsbRecording::UsbRecording(const std::filesystem::path& file)
    : file_(open(file.c_str(), O_RDWR | O_CREAT | O_APPEND | O_CLOEXEC, 0666)) {
    if (!file_) throw Error::from_errno("cannot write the recording " + file.native(), Error::Blame::user);
}

std::uint8_t UsbRecording::next_address() {
    const usb::View header = usb::Recorder::file_header();
    // Wireshark may be reading from a pipe, which has nothing to cut off.
    if (address_ == 0 && ((ftruncate(descriptor(), 0) != 0 && errno != EINVAL) ||
                          !write_all(descriptor(), std::string(header.begin(), header.end()))))
        throw Error::from_errno("cannot write the recording");
    return address_ = static_cast<std::uint8_t>(std::max(address_ % 127 + 1, 2));
}

}  // namespace wia
