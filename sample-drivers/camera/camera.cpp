#include "camera.hpp"

#include <algorithm>
#include <cstring>

#include "driver-base/minidriver.hpp"
#include "picture_item.hpp"

namespace drivers {
namespace {

// A driver item's context block holds the id of its entry on the card.
EntryId entry_id(Item item) {
    BYTE* block = nullptr;
    check(item.driver_item().GetDeviceSpecContext(&block));
    EntryId id = EntryId::top;
    if (block) std::memcpy(&id, block, sizeof id);
    return id;
}

LONG item_flags(const CardEntry& entry) {
    if (entry.is_folder)
        return WiaItemTypeFolder | WiaItemTypeStorage | (entry.is_burst ? WiaItemTypeBurst | WiaItemTypeAnalyze : 0);
    return WiaItemTypeFile | WiaItemTypeTransfer | (entry.picture.format == WiaImgFmt_UNDEFINED ? 0 : WiaItemTypeImage);
}

class Camera final : public Minidriver {
public:
    Camera() : Minidriver(STI_VERSION_3, EventModel::interrupts) {
        declare(notification(WIA_EVENT_ITEM_CREATED, L"Item created", L"There is a new picture or folder"));
        declare(notification(WIA_EVENT_ITEM_DELETED, L"Item deleted", L"A picture or folder is gone"));
        declare(command(WIA_CMD_TAKE_PICTURE, L"Take picture", L"Takes a picture", WIA_ICON_TAKE_PICTURE));
    }

private:
    // The camera's own thread only raises an event. The tree is changed in prepare_event(), so it needs no lock.
    void open_device(IStiDeviceControl&, HKEY device_key) override {
        camera_ = std::make_unique<SimulatedCamera>(device_key, [this] { event_line().raise(WIA_EVENT_TREE_UPDATED); });
    }

    void prepare_event(const GUID&) override {
        if (root_item()) update_tree();
    }

    bool is_online() override { return camera_->is_online(); }

    // ---- The tree ----

    void build_tree(IWiaDrvItem&) override {
        for (const auto& [id, entry] : camera_->card()) add_entry(id, entry);
    }

    void forget_tree() override { items_.clear(); }

    IWiaDrvItem* add_entry(EntryId id, const CardEntry& entry) {
        IWiaDrvItem& folder = entry.folder == EntryId::top ? *root_item() : *items_.at(entry.folder);
        auto item = add_item(folder, entry.name, item_flags(entry), {reinterpret_cast<const BYTE*>(&id), sizeof id});
        return (items_[id] = std::move(item)).get();
    }

    // Brings the tree into line with the card, and tells clients of each change. Contents go before their folder.
    void update_tree() {
        const SimulatedCamera::Card card = camera_->card();
        for (auto known = items_.rbegin(); known != items_.rend(); ++known) {
            if (card.contains(known->first)) continue;
            check(known->second->RemoveItemFromFolder(WiaItemTypeDeleted));
            queue_event(WIA_EVENT_ITEM_DELETED, known->second.get());
        }
        std::erase_if(items_, [&](const auto& known) { return !card.contains(known.first); });
        for (const auto& [id, entry] : card) {
            if (!items_.contains(id)) queue_event(WIA_EVENT_ITEM_CREATED, add_entry(id, entry));
        }
    }

    // The service takes the item out of the tree once this has succeeded.
    void delete_item(Item item) override {
        if (item.is_generated()) return;
        const EntryId id = entry_id(item);
        camera_->erase(id);
        queue_event(WIA_EVENT_ITEM_DELETED, &item.driver_item());
        items_.erase(id);
    }

    void analyze_item(Item item) override {
        if (!(item.flags() & WiaItemTypeAnalyze)) return Minidriver::analyze_item(item);
        camera_->develop_burst(entry_id(item));
        update_tree();
    }

    IWiaDrvItem* run_command(Item item, const GUID& id) override {
        if (id != WIA_CMD_TAKE_PICTURE) return Minidriver::run_command(item, id);
        const EntryId picture = camera_->take_picture();
        update_tree();
        return items_.at(picture).get();
    }

    // ---- Properties ----

    void declare_properties(Item item) override {
        if (item.is_root()) return declare_root(item);
        const EntryId id = entry_id(item);
        if (item.is_generated()) {
            if (id == EntryId::top || !camera_->entry(id).is_folder || (item.flags() & WiaItemTypeFolder))
                throw Failure(E_INVALIDARG, "a client can only add a file, and only to one of the card's folders");
            return declare_upload(item);
        }
        const CardEntry entry = camera_->entry(id);
        if (!entry.is_folder) return declare_file(item, entry);
        PropertyList properties;
        properties.fixed(NAMED(WIA_IPA_ITEM_CATEGORY), WIA_CATEGORY_FOLDER);
        properties.access_rights(WIA_ITEM_RWD);
        properties.fixed(NAMED(WIA_IPS_TRANSFER_CAPABILITIES), WIA_TRANSFER_CHILDREN_SINGLE_SCAN);
        properties.fixed(NAMED(WIA_IPS_SUPPORTS_CHILD_ITEM_CREATION), TRUE);
        properties.live(NAMED(WIA_IPA_ITEMS_STORED), 0);
        properties.declare(item);
    }

    static void declare_root(Item root) {
        PropertyList properties;
        properties.fixed(NAMED(WIA_IPA_ITEM_CATEGORY), WIA_CATEGORY_ROOT);
        properties.access_rights(WIA_ITEM_READ);
        properties.fixed(NAMED(WIA_DPA_FIRMWARE_VERSION), "1.0");
        properties.live(NAMED(WIA_DPA_CONNECT_STATUS), WIA_DEVICE_CONNECTED);
        properties.live(NAMED(WIA_DPA_DEVICE_TIME), SYSTEMTIME{});
        properties.live(NAMED(WIA_DPC_PICTURES_TAKEN), 0);
        properties.live(NAMED(WIA_DPC_PICTURES_REMAINING), 0);
        properties.unconstrained(simulate_property, std::string());
        properties.declare(root);
    }

    template <class Predicate>
    LONG count_entries(Predicate matches) const {
        const SimulatedCamera::Card card = camera_->card();
        return static_cast<LONG>(
            std::count_if(card.begin(), card.end(), [&](const auto& one) { return matches(one.second); }));
    }

    // Only what the client asks for is fetched from the device.
    void refresh_properties(Item item, PropertySpecs wanted) override {
        if (contains(wanted, WIA_IPA_ITEMS_STORED))
            item.write(WIA_IPA_ITEMS_STORED, count_entries([folder = entry_id(item)](const CardEntry& entry) {
                           return entry.folder == folder;
                       }));
        if (!item.is_root()) return;
        if (contains(wanted, WIA_DPA_DEVICE_TIME)) {
            SYSTEMTIME now{};
            GetLocalTime(&now);
            item.write(WIA_DPA_DEVICE_TIME, now);
        }
        if (contains(wanted, WIA_DPA_CONNECT_STATUS))
            item.write(WIA_DPA_CONNECT_STATUS, is_online() ? WIA_DEVICE_CONNECTED : WIA_DEVICE_NOT_CONNECTED);
        if (contains(wanted, WIA_DPC_PICTURES_TAKEN))
            item.write(WIA_DPC_PICTURES_TAKEN, count_entries([](const CardEntry& entry) { return !entry.is_folder; }));
        if (contains(wanted, WIA_DPC_PICTURES_REMAINING))
            item.write(WIA_DPC_PICTURES_REMAINING,
                       std::max<LONG>(SimulatedCamera::capacity - static_cast<LONG>(camera_->card().size()), 0));
    }

    static bool is_stored_file(Item item) {
        return (item.flags() & (WiaItemTypeFile | WiaItemTypeGenerated)) == WiaItemTypeFile;
    }

    void validate_properties(Item item, PropertySpecs written) override {
        item.validate(written);
        if (item.is_root()) camera_->apply_controls(item, written);
        if (is_stored_file(item)) describe_file(item, camera_->entry(entry_id(item)));
    }

    // ---- Transfers ----

    std::span<const WIA_FORMAT_INFO> formats(Item item) override {
        std::vector<GUID> offered{WiaImgFmt_BMP};
        if (item.context() && item.is_generated()) offered = {WiaImgFmt_UNDEFINED};
        if (item.context() && is_stored_file(item)) offered = file_formats(camera_->entry(entry_id(item)));
        // Each list begins with a format of its own, and is kept so that it stays valid.
        std::vector<WIA_FORMAT_INFO>& pairs = format_lists_[offered.front().Data1];
        if (pairs.empty()) {
            for (const GUID& format : offered) pairs.push_back({format, TYMED_FILE});
        }
        return pairs;
    }

    HRESULT acquire(Item item, LONG flags, MINIDRV_TRANSFER_CONTEXT& context) override {
        StreamTransfer transfer(context);
        try {
            if (flags & WIA_MINIDRV_TRANSFER_UPLOAD)
                upload(transfer, item);
            else if (item.is_generated())
                throw Failure(E_ACCESSDENIED, "this item is only for uploading");
            else
                download(transfer, item);
        } catch (const DeviceFault& fault) {
            transfer.report(fault);
            throw;
        }
        return S_OK;
    }

    // Folders claim WIA_TRANSFER_CHILDREN_SINGLE_SCAN, so the service leaves their contents to the driver.
    void download(StreamTransfer& transfer, Item item) const {
        if (is_stored_file(item)) return download_file(transfer, item, *camera_, entry_id(item));
        for (const Item child : item.children()) download(transfer, child);
    }

    // The client's item exists in its own tree only, and stands on the folder's driver item.
    void upload(StreamTransfer& transfer, Item item) {
        if (!item.is_generated()) throw Failure(E_ACCESSDENIED, "an upload needs a new item in a folder");
        auto file = receive_upload(transfer, item);
        if (!file) return;
        camera_->store(entry_id(item), item.text(WIA_IPA_ITEM_NAME), std::move(*file));
        update_tree();
    }

    std::map<EntryId, Reference<IWiaDrvItem>> items_;
    std::map<DWORD, std::vector<WIA_FORMAT_INFO>> format_lists_;
    std::unique_ptr<SimulatedCamera> camera_;
};

}  // namespace

const DriverClass camera_class{{0x5C1A7E03, 0x3B64, 0x4D52, {0x9A, 0x0E, 0x77, 0x69, 0x61, 0x64, 0x00, 0x03}},
                               create_driver<Camera>};

}  // namespace drivers
