// The shape of the item tree.
#include <algorithm>

#include "scenario.hpp"

namespace wia::check {
namespace {

struct FlagRule {
    LONG required = 0;
    LONG recommended = 0;
    LONG forbidden = 0;
};

FlagRule flags_of_category(const SurveyedItem& item, const Survey& survey) {
    constexpr LONG source =
        WiaItemTypeProgrammableDataSource | WiaItemTypeTransfer | WiaItemTypeFile | WiaItemTypeImage;
    if (survey.model == DriverModel::wia1) {
        if (item.role == Role::root) return {WiaItemTypeRoot | WiaItemTypeFolder | WiaItemTypeDevice};
        return {item.is_scan_source() ? WiaItemTypeFile | WiaItemTypeImage : 0};
    }
    switch (item.role) {
    case Role::root: return {WiaItemTypeRoot | WiaItemTypeFolder, WiaItemTypeDevice};
    case Role::flatbed:
    case Role::feeder: return {source | (item.children > 0 ? WiaItemTypeFolder : 0)};
    case Role::side: return {source & ~WiaItemTypeTransfer, 0, WiaItemTypeFolder};
    case Role::film: return {source | WiaItemTypeFolder};
    case Role::region: return {0, 0, WiaItemTypeFolder};
    case Role::folder: return {WiaItemTypeFolder | WiaItemTypeStorage};
    case Role::file: return {WiaItemTypeFile | WiaItemTypeTransfer};
    case Role::automatic: return {source & ~WiaItemTypeImage, WiaItemTypeImage};
    default: return {};
    }
}

void check_flags(Trial& trial, const SurveyedItem& item) {
    const FlagRule rule = flags_of_category(item, trial.survey());
    const auto judge = [&](const char* verb, LONG wrong, Outcome outcome) {
        trial.judge({tree_01, item.info.full_name, "",
                     cat("an item of ", guid_name(item.properties.guid(WIA_IPA_ITEM_CATEGORY)), verb,
                         symbolic(wrong, item_type_symbols)),
                     outcome},
                    wrong == 0);
    };
    judge(" lacks ", rule.required & ~item.info.flags, Outcome::fail);
    judge(" has ", rule.forbidden & item.info.flags, Outcome::fail);
    judge(" should have ", rule.recommended & ~item.info.flags, Outcome::warn);
}

void check_names(Trial& trial) {
    std::map<ItemId, std::string> full_names;
    std::set<std::string> seen;
    for (const SurveyedItem& item : trial.survey().items) {
        const ItemInfo& info = item.info;
        const bool unique = trial.judge({tree_04, info.full_name, "", "two items have this full name"},
                                        seen.insert(info.full_name).second);
        full_names[info.item] = info.full_name;
        const std::string expected = cat(full_names[info.parent], '\\', info.name);
        if (unique && item.role != Role::root)
            trial.judge({tree_05, info.full_name, "", cat("expected the full name ", in_quotes(expected))},
                        info.full_name == expected);
    }
}

void check_places(Subject& root) {
    const Survey& survey = root.survey;
    for (const SurveyedItem& item : survey.items) {
        const auto belongs = [&](Role role, bool placed, const char* message) {
            if (item.role == role && item.examined)
                root.trial.judge({tree_09, item.info.full_name, "", message}, placed);
        };
        belongs(Role::feeder, item.info.parent == ItemId::root, "a feeder item must be a child of the root");
        belongs(Role::automatic, item.info.parent == ItemId::root, "an auto item must be a child of the root");
        belongs(Role::side, item.parent_role == Role::feeder, "a front or back item must be a child of the feeder");
        if (survey.is_scanner())
            belongs(Role::file, item.parent_role == Role::folder, "a finished file must be in a folder");
    }
    const auto has_category = [&](const GUID& category) {
        return std::any_of(survey.items.begin(), survey.items.end(), [&](const SurveyedItem& item) {
            return item.properties.guid(WIA_IPA_ITEM_CATEGORY) == category;
        });
    };
    const bool front = has_category(WIA_CATEGORY_FEEDER_FRONT);
    if (const bool back = has_category(WIA_CATEGORY_FEEDER_BACK); front || back)
        root.expect(tree_10, front && back,
                    front ? "there is a front item, but no back item" : "there is a back item, but no front item");
    if (survey.has(Role::automatic))
        root.expect(tree_11, survey.has(Role::flatbed) || survey.has(Role::feeder) || survey.has(Role::film),
                    "there is an auto item, but no flatbed, feeder or film item");
    if (!survey.is_scanner() || !root.facts.properties.has(WIA_DPS_DOCUMENT_HANDLING_CAPABILITIES)) return;
    constexpr std::tuple<Role, LONG, const char*> bits[] = {{Role::flatbed, FLAT, "FLAT"},
                                                            {Role::feeder, FEED, "FEED"},
                                                            {Role::film, FILM_TPA, "FILM_TPA"},
                                                            {Role::folder, STOR, "STOR"},
                                                            {Role::automatic, AUTO_SOURCE, "AUTO_SOURCE"}};
    for (const auto& [role, bit, name] : bits) {
        const bool claimed = (root.facts.properties.number(WIA_DPS_DOCUMENT_HANDLING_CAPABILITIES) & bit) != 0;
        root.expect(tree_12, claimed == survey.has(role), WIA_DPS_DOCUMENT_HANDLING_CAPABILITIES,
                    cat(name, claimed ? " is set, but the tree has no such item"
                                      : " is not set, but the tree has such an item"));
    }
}

void check_tree(Subject& root) {
    const Survey& survey = root.survey;
    root.trial.omit_calls();
    for (const SurveyedItem& item : survey.items) {
        if (item.examined) check_flags(root.trial, item);
    }
    check_names(root.trial);
    if (root.is_wia2()) check_places(root);
    if (!survey.is_scanner() || !(survey.has(Role::flatbed) || survey.has(Role::feeder))) return;
    const SurveyedItem& first = survey.items.at(1);
    if (survey.has(Role::flatbed))
        root.expect(tree_08, first.role == Role::flatbed,
                    cat("the first child is ", in_quotes(first.info.name), ", which is no flatbed"));
    const bool has_bed =
        (root.facts.properties.number(WIA_DPS_DOCUMENT_HANDLING_CAPABILITIES, FLAT) & (FLAT | FEED)) != FEED;
    const char* expected = has_bed ? "Flatbed" : "Feeder";
    if (!root.is_wia2())
        root.trial.judge(
            {tree_07, first.info.full_name, "",
             cat("the scan item is named ", in_quotes(first.info.name), "; expected ", in_quotes(expected))},
            first.info.name == expected);
}

std::vector<ItemId> item_ids(const Device& device) {
    std::vector<ItemId> ids;
    for (const Item& item : device.items()) ids.push_back(item.info().item);
    return ids;
}

// An event that the service had to drop is event-03's or event-04's matter, so the attempt counts.
std::optional<Error> send_tree_command(Subject& root, const GUID& command) {
    const std::vector<ItemId> before = item_ids(root.device());
    root.trial.watch();
    const int queued = root.trial.count("wiasQueueEvent");
    if (auto failure = root.trial.failure_of([&] { root.item().command(command); })) return failure;
    if (item_ids(root.device()) == before) return std::nullopt;
    const bool told = root.trial.count("wiasQueueEvent") > queued ||
                      !root.trial.events_until([](const Event&) { return true; }, std::chrono::seconds(2)).empty();
    root.expect(tree_13, told, cat(guid_name(command), " replaced or added items, but no event followed"));
    return std::nullopt;
}

void synchronize(Subject& root) {
    if (!root.expect(lifecycle_13, root.survey.declares(WIA_CMD_SYNCHRONIZE),
                     "drvGetCapabilities does not declare WIA_CMD_SYNCHRONIZE"))
        return;
    if (const auto failure = send_tree_command(root, WIA_CMD_SYNCHRONIZE)) {
        root.expect(lifecycle_13, false, cat("WIA_CMD_SYNCHRONIZE: ", failure->what()));
        return;
    }
    const Device next = root.trial.connect();
    root.expect(lifecycle_13, next.items().size() > 1 || root.survey.items.size() == 1,
                "after WIA_CMD_SYNCHRONIZE a new connection finds no item below the root");
    if (!root.survey.declares(WIA_CMD_TAKE_PICTURE) || !root.survey.settings.allow_delete) return;
    root.about(tree_13);
    send_tree_command(root, WIA_CMD_TAKE_PICTURE);
}

const Scenario tree_table[] = {
    {"tree",
     Scope::device,
     {tree_01, tree_04, tree_05, tree_07, tree_08, tree_09, tree_10, tree_11, tree_12},
     check_tree},
    {"synchronize", Scope::device, {lifecycle_13, tree_13, event_03, event_04}, synchronize},
};

}  // namespace

Scenarios tree_scenarios() { return tree_table; }

}  // namespace wia::check
