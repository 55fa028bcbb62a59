// Folders and the files in them.
#include <algorithm>

#include "scenario.hpp"

namespace wia::check {
namespace {

constexpr int most_children = 20;

void acquire_folders(Subject& root) {
    for (const SurveyedItem& folder : root.survey.items) {
        if (folder.role != Role::folder || folder.children == 0 || folder.children > most_children) continue;
        if (!(folder.properties.number(WIA_IPS_TRANSFER_CAPABILITIES) & WIA_TRANSFER_CHILDREN_SINGLE_SCAN)) continue;
        Subject s(root.trial, folder);
        s.about(transfer_22);
        const Scan scan = s.scan({.options = {.children = true}, .most_streams = 10 * most_children});
        for (const SurveyedItem& child : root.survey.items) {
            if (child.info.parent != folder.info.item || child.role != Role::file || scan.capped) continue;
            const bool came = std::any_of(scan.streams.begin(), scan.streams.end(), [&](const ReceivedStream& stream) {
                return stream.info.full_name == child.info.full_name;
            });
            if (!s.expect(transfer_22, came,
                          cat("the folder's transfer ", scan.summary(), ", without ", child.info.name)))
                return;
        }
        if (scan.offered < 2 || scan.capped) continue;
        s.about(transfer_16);
        const Scan rest =
            s.scan({.options = {.children = true},
                    .on_stream = [](int n) { return n == 0 ? TransferSink::Choice::skip : TransferSink::Choice::take; },
                    .most_streams = 10 * most_children});
        s.expect(transfer_16, rest.result == S_OK && rest.offered == scan.offered,
                 cat("the client skipped the first of ", scan.offered, " files, and the transfer ", rest.summary()));
        s.about(transfer_15);
        s.scan({.options = {.children = true, .faults = {TransferFaults::Point::next_stream, 1, S_FALSE}}});
        s.expect(transfer_15, true, "");
        return;
    }
}

// Whether the driver has tried to announce a deletion since the count was `before`, and under which name.
std::optional<std::string> announced_deletion(Subject& s, int before) {
    const CallRecord* call = s.trial.count("wiasQueueEvent") > before ? s.trial.latest("wiasQueueEvent") : nullptr;
    const auto events =
        s.trial.events_until([](const Event& event) { return event.guid == WIA_EVENT_ITEM_DELETED; }, {});
    if (!events.empty() && events.back().guid == WIA_EVENT_ITEM_DELETED) return events.back().item;
    if (call && call->arguments.size() >= 2 && call->arguments[0].second == guid_name(WIA_EVENT_ITEM_DELETED))
        return call->arguments[1].second;
    return std::nullopt;
}

void fail_to_delete(Subject& s) {
    s.about(delete_04);
    s.act(Action::offline);
    s.trial.watch();
    const int queued = s.trial.count("wiasQueueEvent");
    const bool failed = s.trial.failure_of([&] { s.item().remove(); }).has_value();
    const CallRecord* call = s.trial.latest("drvDeleteItem");
    const bool explained = call && std::any_of(call->arguments.begin(), call->arguments.end(),
                                               [](const auto& argument) { return argument.first == "device error"; });
    if (call)
        s.expect(delete_04, failed && explained,
                 failed ? "drvDeleteItem failed on a device that is offline, but set no device error value"
                        : "drvDeleteItem succeeded on a device that is offline");
    if (failed)
        s.expect(delete_02, !announced_deletion(s, queued),
                 "it queued WIA_EVENT_ITEM_DELETED although drvDeleteItem failed");
    s.act(Action::online);
    if (!failed) throw blocked("the item went while the device was offline (delete-04)");
}

void delete_file(Subject& root) {
    const auto deletable = [](const SurveyedItem& item) {
        return item.role != Role::root && item.role != Role::folder && item.role != Role::region &&
               item.children == 0 && (item.properties.number(WIA_IPA_ACCESS_RIGHTS) & WIA_ITEM_CAN_BE_DELETED);
    };
    const auto file = std::find_if(root.survey.items.rbegin(), root.survey.items.rend(), deletable);
    if (file == root.survey.items.rend()) return;
    root.need_permission();
    Subject s(root.trial, *file);
    Subject holder(root.trial, *file);
    holder.now();
    if (s.can(Action::offline) && s.can(Action::online))
        fail_to_delete(s);
    else
        s.trial.skip(delete_04,
                     unconfigured("it needs the actions \"offline\" and \"online\" in the device's check settings"));

    s.about(delete_01);
    const std::size_t items = root.device().items().size();
    s.trial.watch();
    const int queued = s.trial.count("wiasQueueEvent");
    const auto failure = s.trial.failure_of([&] { s.item().remove(); });
    if (!s.expect(delete_01, !failure, cat("the item is marked deletable, but ", failure ? failure->what() : "")))
        return;
    const auto announced = announced_deletion(s, queued);
    s.expect(delete_02, announced == file->info.full_name,
             announced ? cat("WIA_EVENT_ITEM_DELETED names ", in_quotes(*announced), ", and not the item's full name")
                       : "no WIA_EVENT_ITEM_DELETED was queued");

    s.about(delete_05);
    s.trial.failure_of([&] { holder.item().properties(); });
    holder.scan_as_loaded();
    s.trial.failure_of([&] { holder.item().remove(); });
    holder.device().close();
    s.device().close();
    root.root().forget();
    root.root().now();
    s.expect(delete_05, true, "");

    s.about(delete_01);
    if (root.survey.declares(WIA_CMD_SYNCHRONIZE))
        root.trial.failure_of([&] { root.item().command(WIA_CMD_SYNCHRONIZE); });
    root.reconnect();
    const std::vector<Item> left = root.device().items();
    // Where pictures are named by their index, the next one takes over the name.
    s.expect(delete_01, !item_named(left, file->info.full_name) || left.size() < items,
             "the item is back after its deletion, once the tree has been built again");
}

void upload_files(Subject& root) {
    const auto takes_files = [](const SurveyedItem& item) {
        return item.role == Role::folder &&
               item.properties.number(WIA_IPS_SUPPORTS_CHILD_ITEM_CREATION,
                                      item.properties.number(WIA_IPA_ACCESS_RIGHTS) & WIA_ITEM_WRITE) != 0;
    };
    const auto folder = std::find_if(root.survey.items.begin(), root.survey.items.end(), takes_files);
    if (folder == root.survey.items.end()) return;
    root.need_permission();
    // A bitmap of one white pixel, and one whose header promises a gigabyte.
    Bytes bitmap{'B', 'M', 58, 0, 0, 0, 0, 0, 0, 0, 54, 0, 0, 0, 40, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 24};
    bitmap.resize(54);
    bitmap.insert(bitmap.end(), {255, 255, 255, 0});
    Bytes malformed = bitmap;
    malformed[19] = malformed[23] = 0x4A;
    for (const auto& [name, bytes] :
         {std::pair{"wiacheck-whole", bitmap}, {"wiacheck-empty", Bytes()}, {"wiacheck-malformed", malformed}}) {
        Subject s(root.trial, *folder);
        s.about(bytes == bitmap ? transfer_04 : robustness_04);
        const Item target = s.item().create_child(name, WiaItemTypeFile | WiaItemTypeTransfer | WiaItemTypeImage);
        Settings(s.trial, target).approach(WIA_IPA_UPLOAD_ITEM_SIZE, static_cast<std::int64_t>(bytes.size()));
        const int transfers = s.trial.count("drvAcquireItemData");
        const Bytes& content = bytes;
        s.trial.failure_of_transfer([&] { target.upload(content); });
        if (bytes != bitmap && s.trial.count("drvAcquireItemData") > transfers) s.expect(robustness_04, true, "");
        s.reconnect();
        for (const Item& item : s.device().items()) {
            if (item.info().name.starts_with(name)) s.trial.failure_of([&] { item.remove(); });
        }
    }
}

const Scenario storage_table[] = {
    {"folders", Scope::device, {transfer_22, transfer_15, transfer_16}, acquire_folders, DriverModel::wia2},
    {"upload", Scope::device, {transfer_04, robustness_04}, upload_files, DriverModel::wia2},
    {"delete", Scope::device, {delete_01, delete_02, delete_03, delete_04, delete_05}, delete_file},
};

}  // namespace

Scenarios storage_scenarios() { return storage_table; }

}  // namespace wia::check
