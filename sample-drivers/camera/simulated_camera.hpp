// A camera with a memory card. The card is in memory: it refers to the user's files, and never writes to them.
#pragma once

#include <condition_variable>
#include <map>
#include <mutex>
#include <thread>

#include "simulation/controls.hpp"
#include "simulation/picture.hpp"

namespace drivers {

// Never reused, and a folder's is lower than those of its contents.
enum class EntryId : LONG { top = 0 };

struct CardEntry {
    EntryId folder = EntryId::top;
    std::string name;
    bool is_folder = false;
    bool is_protected = false;
    bool is_burst = false;  // A folder whose frames appear once it has been analysed.

    PictureInfo picture{};  // Its format is WiaImgFmt_UNDEFINED for a file that is no picture.
    std::size_t size = 0;
    // The number of a photograph, one of the user's files, or an upload.
    std::variant<LONG, std::filesystem::path, std::shared_ptr<const Bytes>> content;
};

// Any thread may call it. Methods throw DeviceFault while the camera is offline.
class SimulatedCamera {
public:
    using Card = std::map<EntryId, CardEntry>;
    static constexpr LONG capacity = 1000;
    static constexpr std::size_t largest_upload = std::size_t{64} << 20;

    // The listener hears, on any thread, that the card has changed without the driver's doing.
    SimulatedCamera(HKEY device_key, std::function<void()> listener);
    SimulatedCamera(const SimulatedCamera&) = delete;
    SimulatedCamera& operator=(const SimulatedCamera&) = delete;
    ~SimulatedCamera();

    void apply_controls(Item root, PropertySpecs written);
    bool is_online() const;
    Card card() const;
    CardEntry entry(EntryId id) const;
    Bytes read(EntryId id) const;
    EntryId take_picture();
    void store(EntryId folder, const std::string& name, Bytes file);
    void erase(EntryId id);
    void develop_burst(EntryId id);

private:
    void add_controls();
    void run_time_lapse();
    // These need the mutex to be held.
    void check_online() const;
    const CardEntry& at(EntryId id) const;
    std::optional<EntryId> find(EntryId folder, const std::string& name) const;
    EntryId add(CardEntry entry);
    EntryId open_folder(EntryId parent, const std::string& name);
    EntryId shoot(EntryId folder);
    void press_button();
    void insert_card(const std::filesystem::path& top, const std::vector<CardEntry>& files);

    Controls controls_;
    std::function<void()> listener_;  // Empty during start-up.
    mutable std::mutex mutex_;
    Card card_;
    LONG last_id_ = 0;
    LONG last_photograph_ = 0;
    bool offline_ = false;
    LONG time_lapse_ms_ = 0;
    bool stopping_ = false;
    std::condition_variable woken_;
    std::thread timer_;
};

}  // namespace drivers
