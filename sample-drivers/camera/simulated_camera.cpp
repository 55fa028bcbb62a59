#include "simulated_camera.hpp"

#include <algorithm>
#include <chrono>

#include "driver-base/failure.hpp"
#include "driver-base/image.hpp"
#include "scenery.hpp"

namespace drivers {
namespace {

constexpr LONG burst_frames = 3;
// A JPEG file can have a thumbnail and other segments before it gives its size.
constexpr std::size_t header_bytes = std::size_t{1} << 20;

PictureInfo describe(std::span<const BYTE> file) {
    return inspect_picture(file).value_or(PictureInfo{WiaImgFmt_UNDEFINED});
}

// A backslash would split an item's full name.
std::string entry_name(const std::filesystem::path& part) {
    std::string name = to_text(part);
    std::replace(name.begin(), name.end(), '\\', '_');
    return name;
}

std::vector<CardEntry> survey(const std::string& folder) {
    std::vector<CardEntry> files;
    for (const std::filesystem::path& path : list_pictures(folder)) {
        files.push_back({.name = entry_name(path.filename()),
                         .picture = describe(read_file(path, header_bytes)),
                         .size = static_cast<std::size_t>(file_size(path)),
                         .content = path});
    }
    return files;
}

}  // namespace

SimulatedCamera::SimulatedCamera(HKEY device_key, std::function<void()> listener) {
    const EntryId album = open_folder(EntryId::top, "Album");
    for (int count = 0; count < 3; ++count) shoot(album);
    card_.at(shoot(open_folder(EntryId::top, "Protected"))).is_protected = true;
    card_.at(open_folder(EntryId::top, "Burst")).is_burst = true;
    add_controls();
    controls_.apply_device_data(device_key);
    listener_ = std::move(listener);
    timer_ = std::thread(&SimulatedCamera::run_time_lapse, this);
}

SimulatedCamera::~SimulatedCamera() {
    {
        const std::lock_guard lock(mutex_);
        stopping_ = true;
    }
    woken_.notify_all();
    timer_.join();
}

void SimulatedCamera::add_controls() {
    controls_.add("Pictures", [this](const std::string& folder) -> Controls::Action {
        return [this, top = to_path(folder), files = survey(folder)] { insert_card(top, files); };
    });
    controls_.add_number("TimeLapse", 600'000, [this](LONG milliseconds) {
        time_lapse_ms_ = milliseconds;
        woken_.notify_all();
    });
    controls_.add_trigger("Button", [this] { press_button(); });
    controls_.add_switch("Offline", "0", "1", [this](bool offline) { offline_ = offline; });
}

void SimulatedCamera::apply_controls(Item root, PropertySpecs written) {
    const std::lock_guard lock(mutex_);
    controls_.apply_written(root, written);
}

void SimulatedCamera::run_time_lapse() {
    std::unique_lock lock(mutex_);
    while (!stopping_) {
        const LONG period = time_lapse_ms_;
        const auto disturbed = [&] { return stopping_ || time_lapse_ms_ != period; };
        if (period == 0)
            woken_.wait(lock, disturbed);
        else if (!woken_.wait_for(lock, std::chrono::milliseconds(period), disturbed))
            press_button();
    }
}

// With a full card the shutter does not fire.
void SimulatedCamera::press_button() {
    if (offline_ || card_.size() + 2 > capacity) return;
    shoot(open_folder(EntryId::top, "Album"));
    if (listener_) listener_();
}

void SimulatedCamera::insert_card(const std::filesystem::path& top, const std::vector<CardEntry>& files) {
    card_.clear();
    const EntryId pictures = open_folder(EntryId::top, "Pictures");
    for (CardEntry file : files) {
        file.folder = pictures;
        for (const auto& part : std::get<std::filesystem::path>(file.content).lexically_relative(top).parent_path())
            file.folder = open_folder(file.folder, entry_name(part));
        add(std::move(file));
    }
    if (listener_) listener_();
}

void SimulatedCamera::check_online() const {
    if (offline_) throw DeviceFault(WIA_ERROR_OFFLINE, "the camera is offline");
}

const CardEntry& SimulatedCamera::at(EntryId id) const {
    const auto found = card_.find(id);
    if (found == card_.end()) throw Failure(WIA_ERROR_ITEM_DELETED, "that is no longer on the card");
    return found->second;
}

std::optional<EntryId> SimulatedCamera::find(EntryId folder, const std::string& name) const {
    for (const auto& [id, entry] : card_) {
        if (entry.folder == folder && entry.name == name) return id;
    }
    return std::nullopt;
}

EntryId SimulatedCamera::add(CardEntry entry) {
    return card_.emplace(EntryId{++last_id_}, std::move(entry)).first->first;
}

EntryId SimulatedCamera::open_folder(EntryId parent, const std::string& name) {
    const auto existing = find(parent, name);
    return existing ? *existing : add({.folder = parent, .name = name, .is_folder = true});
}

EntryId SimulatedCamera::shoot(EntryId folder) {
    std::string name;
    do {
        const std::string digits = std::to_string(++last_photograph_);
        name = "IMG_" + std::string(4 - std::min<std::size_t>(digits.size(), 4), '0') + digits;
    } while (find(folder, name));
    return add({.folder = folder,
                .name = name,
                .picture = {WiaImgFmt_BMP, photograph_layout.width, photograph_layout.height},
                .size = static_cast<std::size_t>(item_size(WiaImgFmt_BMP, photograph_layout)),
                .content = last_photograph_});
}

bool SimulatedCamera::is_online() const {
    const std::lock_guard lock(mutex_);
    return !offline_;
}

SimulatedCamera::Card SimulatedCamera::card() const {
    const std::lock_guard lock(mutex_);
    return card_;
}

CardEntry SimulatedCamera::entry(EntryId id) const {
    const std::lock_guard lock(mutex_);
    return at(id);
}

Bytes SimulatedCamera::read(EntryId id) const {
    const std::lock_guard lock(mutex_);
    check_online();
    const auto& content = at(id).content;
    if (const auto* number = std::get_if<LONG>(&content)) return photograph(*number);
    if (const auto* path = std::get_if<std::filesystem::path>(&content)) return read_file(*path);
    return *std::get<std::shared_ptr<const Bytes>>(content);
}

EntryId SimulatedCamera::take_picture() {
    const std::lock_guard lock(mutex_);
    check_online();
    if (card_.size() >= capacity) throw Failure(STG_E_MEDIUMFULL, "the card is full");
    return shoot(open_folder(EntryId::top, "Album"));
}

void SimulatedCamera::store(EntryId folder, const std::string& name, Bytes file) {
    const std::lock_guard lock(mutex_);
    check_online();
    if (!at(folder).is_folder) throw Failure(E_INVALIDARG, "only a folder takes files");
    if (find(folder, name))
        throw Failure(HRESULT_FROM_WIN32(ERROR_FILE_EXISTS), "the folder has a file named " + name + " already");
    if (card_.size() >= capacity) throw Failure(STG_E_MEDIUMFULL, "the card is full");
    add({.folder = folder,
         .name = name,
         .picture = describe(file),
         .size = file.size(),
         .content = std::make_shared<const Bytes>(std::move(file))});
}

void SimulatedCamera::erase(EntryId id) {
    const std::lock_guard lock(mutex_);
    check_online();
    if (at(id).is_protected) throw Failure(E_ACCESSDENIED, "the picture is protected");
    // A picture may have been taken since the service found the folder empty.
    if (std::any_of(card_.begin(), card_.end(), [id](const auto& other) { return other.second.folder == id; }))
        throw Failure(E_INVALIDARG, "the folder is not empty");
    card_.erase(id);
}

void SimulatedCamera::develop_burst(EntryId id) {
    const std::lock_guard lock(mutex_);
    check_online();
    if (!at(id).is_burst) return;
    card_.at(id).is_burst = false;
    for (LONG frame = 0; frame < burst_frames; ++frame) shoot(id);
}

}  // namespace drivers
