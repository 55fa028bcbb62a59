#include "survey.hpp"

#include <algorithm>

#include "images.hpp"

namespace wia::check {
namespace {

constexpr int most_examined_per_role = 24;
constexpr int most_scanned_files = 2;
constexpr int most_scanned_regions = 2;
constexpr std::int64_t largest_scanned_file = 32 << 20;

Role role_of(const SurveyedItem& item, const Survey& survey) {
    if (item.info.item == ItemId::root) return Role::root;
    const GUID category = item.properties.guid(WIA_IPA_ITEM_CATEGORY);
    const bool in_source = item.parent_role == Role::flatbed || item.parent_role == Role::film;
    if (category == WIA_CATEGORY_FLATBED) return in_source ? Role::region : Role::flatbed;
    if (category == WIA_CATEGORY_FILM) return in_source ? Role::region : Role::film;
    if (category == WIA_CATEGORY_FEEDER) return Role::feeder;
    if (category == WIA_CATEGORY_FEEDER_FRONT || category == WIA_CATEGORY_FEEDER_BACK) return Role::side;
    if (category == WIA_CATEGORY_FOLDER) return Role::folder;
    if (category == WIA_CATEGORY_FINISHED_FILE) return Role::file;
    if (category == WIA_CATEGORY_AUTO) return Role::automatic;
    if (category != GUID{}) return Role::other;
    if (in_source) return Role::region;
    if (item.parent_role == Role::feeder) return Role::side;
    if (!(item.info.flags & WiaItemTypeFile)) return Role::folder;
    if (item.parent_role == Role::folder || !survey.is_scanner()) return Role::file;
    return item.info.name == "Feeder" ? Role::feeder : Role::flatbed;
}

// A property that cannot be read stays in the snapshot, without a value.
void examine(Trial& trial, const Item& item, SurveyedItem& facts) {
    trial.about(field_10, facts.info.full_name);
    std::vector<PropertyInfo> infos;
    if (const auto failure = trial.failure_of([&] { infos = item.describe(); })) {
        trial.judge(
            {field_10, facts.info.full_name, "", cat("the item's properties cannot be listed: ", failure->what())},
            false);
        return;
    }
    facts.examined = true;
    const auto together = trial.failure_of([&] { facts.properties.all = item.properties(); });
    bool each_alone = true;
    for (const PropertyInfo& info : infos) {
        Value value;
        const auto alone = trial.failure_of([&] { value = item.get(info.id); });
        if (together) facts.properties.all.push_back({info, value});
        each_alone &= trial.judge({field_10, facts.info.full_name, property_label(info, item.level()),
                                   cat("it cannot be read: ", alone ? alone->what() : "")},
                                  !alone);
    }
    if (together && each_alone)
        trial.judge({field_10, facts.info.full_name, "",
                     cat("the properties can be read singly, but not in one call: ", together->what())},
                    false);
    trial.about(prop_valid_10, facts.info.full_name);
    if (item.level() == Level::child && (facts.info.flags & (WiaItemTypeTransfer | WiaItemTypeFile)))
        trial.failure_of([&] { facts.formats = item.formats(); });
}

void walk_tree(Trial& trial, const Device& device, Survey& survey) {
    const std::vector<Item> items = device.items();
    const std::vector<std::string> paths = item_paths(items);
    std::map<ItemId, std::size_t> places;
    std::map<Role, int> counts;
    for (const Item& item : items) {
        SurveyedItem facts{.info = item.info(), .path = paths[survey.items.size()]};
        if (const auto parent = places.find(facts.info.parent); parent != places.end()) {
            facts.parent_role = survey.items[parent->second].role;
            ++survey.items[parent->second].children;
        }
        if (++counts[role_of(facts, survey)] <= most_examined_per_role) examine(trial, item, facts);
        facts.role = role_of(facts, survey);
        places[facts.info.item] = survey.items.size();
        survey.items.push_back(std::move(facts));
    }
}

void list_sources(Survey& survey) {
    int files = 0;
    int regions = 0;
    for (const SurveyedItem& item : survey.items) {
        if (!item.examined || !(item.info.flags & (WiaItemTypeTransfer | WiaItemTypeFile))) continue;
        const bool small_file =
            item.role == Role::file && item.properties.number(WIA_IPA_ITEM_SIZE) <= largest_scanned_file;
        const bool programmable =
            item.is_scan_source() || item.role == Role::automatic || item.role == Role::other ||
            (item.role == Role::region && (item.info.flags & WiaItemTypeTransfer) && ++regions <= most_scanned_regions);
        if (!programmable && !(small_file && ++files <= most_scanned_files)) continue;
        survey.sources.push_back(item);
        if (survey.model == DriverModel::wia1 && item.role == Role::flatbed &&
            survey.root().properties.offers(WIA_DPS_DOCUMENT_HANDLING_SELECT, FEEDER))
            survey.sources.emplace_back(item).role = Role::feeder;
    }
}

// Every 1.0 rule would fail for this one cause.
bool reports_wrong_version(const Survey& survey) {
    return survey.model == DriverModel::wia1 &&
           std::any_of(survey.items.begin(), survey.items.end(), [](const SurveyedItem& item) {
               return item.properties.has(WIA_IPA_ITEM_CATEGORY) && item.properties.has(WIA_IPS_MAX_HORIZONTAL_SIZE) &&
                      !item.properties.offers(WIA_IPA_TYMED, TYMED_CALLBACK);
           });
}

// Nearly every scenario scans several times, so each would fail for a fault in these basics.
void try_plain_scans(Trial& trial, SurveyedItem& source) {
    trial.about(transfer_01, source.info.full_name);
    Subject subject(trial, source);
    const auto expect_scan = [&](Rule rule, const char* which) {
        subject.about(rule);
        subject.prepare_small_scan();
        Scan scan = subject.scan();
        if (!subject.expect(rule, scan.delivered(), cat(which, ' ', scan.summary())))
            throw blocked(cat(which, " of ", source.path, " fails (", id_of(rule), ')'));
        return scan;
    };
    source.image_matches = judge_image(subject, expect_scan(transfer_01, "a plain scan"));
    if (trial.survey().is_recording() || (subject.takes_paper() && !subject.can(Action::load))) return;
    expect_scan(field_08, "a second scan on one connection");
    subject.about(lifecycle_10);
    if (const auto failure = trial.failure_of([&] { subject.reconnect(); })) {
        subject.expect(lifecycle_10, false, cat("after the last client has left, ", failure->what()));
        throw blocked("a client cannot connect after another has left (lifecycle-10)");
    }
    expect_scan(lifecycle_10, "the next client's scan");
}

}  // namespace

bool SurveyedItem::offers(const GUID& format, LONG medium) const {
    return std::any_of(formats.begin(), formats.end(), [&](const WIA_FORMAT_INFO& pair) {
        return pair.guidFormatID == format && pair.lTymed == medium;
    });
}

// Without an INF every device counts as a scanner, so the tree has its say too.
bool Survey::is_scanner() const { return device.type == "scanner" && !root().properties.has(WIA_DPC_PICTURES_TAKEN); }

bool Survey::has(Role role) const {
    return std::any_of(items.begin(), items.end(), [role](const SurveyedItem& item) { return item.role == role; });
}

bool Survey::declares(const GUID& capability) const {
    const auto same = [&](const Capability& entry) { return entry.guid == capability; };
    return std::any_of(capabilities.commands.begin(), capabilities.commands.end(), same) ||
           std::any_of(capabilities.events.begin(), capabilities.events.end(), same);
}

void take_survey(Trial& trial, Survey& survey) {
    survey.obstacle = "the driver cannot be loaded and its tree read";
    trial.guard([&] {
        const std::optional<Device> device = trial.connect_first();
        if (!device) return;
        survey.model = device->model();
        walk_tree(trial, *device, survey);
        trial.about(event_01, "");
        survey.capabilities = device->root().capabilities();
        const bool consistent = trial.judge(
            {lifecycle_03, "", "",
             "the items are those of a WIA 2.0 driver, but IStiUSD::GetCapabilities does not report STI_VERSION_3"},
            !reports_wrong_version(survey));
        survey.obstacle = consistent ? "" : "the driver's model is in doubt (lifecycle-03)";
        trial.about(lifecycle_10, "");
        if (!consistent) return;
        list_sources(survey);
    });
    for (SurveyedItem& source : survey.sources) {
        // A reader's or an imprinter's settings can be checked, but whether it has data depends on the paper.
        if (source.role == Role::other) {
            source.why_no_scan = {source.path + " is no source of images"};
            continue;
        }
        // Another source would cost the whole timeout again.
        if (trial.has_hung()) {
            source.why_no_scan = blocked("the driver hung first, in the scenario survey");
            continue;
        }
        // A fresh host keeps a fault in reconnecting from being taken for one in scanning.
        trial.unload();
        source.why_no_scan = trial.guard([&] { try_plain_scans(trial, source); });
    }
}

}  // namespace wia::check
