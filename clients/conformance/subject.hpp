// The item that a case is about, on a connection of its own.
#pragma once

#include "scan.hpp"
#include "trial.hpp"

namespace wia::check {

using Action = HardwareAction::Kind;

// A live item, and its properties as they were last read.
class Settings {
public:
    Settings(Trial& trial, Item item) : trial_(&trial), item_(std::move(item)) {}

    const Item& item() const { return item_; }
    // Reads them again if there has been a write. The reference lasts until the next one.
    const Snapshot& now();
    void forget() { snapshot_.reset(); }
    // False if the driver refuses.
    bool accepts(const std::vector<Assignment>& assignments);
    bool accepts(PROPID id, const Value& value) { return accepts({{id, value}}); }
    // Writes it if it is on offer. False if the property does not have the value afterwards.
    bool choose(PROPID id, const Value& value);
    // Writes the valid number that is closest.
    void approach(PROPID id, std::int64_t wanted);
    // Such as "WIA_IPA_DEPTH=8".
    std::string text(PROPID id, const Value& value) const;
    // The accepted and refused writes so far, as `wia shell` takes them after "set ITEM".
    const std::vector<std::string>& writes() const { return writes_; }
    // The latest of them, such as " (after WIA_IPA_DEPTH=8)", or nothing.
    std::string changes() const;

private:
    Trial* trial_;
    Item item_;
    std::optional<Snapshot> snapshot_;
    std::vector<std::string> writes_;
};

class Subject {
public:
    Subject(Trial& owner, const SurveyedItem& surveyed);
    Subject(const Subject&) = delete;
    Subject& operator=(const Subject&) = delete;
    // Puts the hardware back in order, if it was touched.
    ~Subject();

    Trial& trial;
    const Survey& survey;
    const SurveyedItem& facts;

    // Closes the connection and makes another, which has the default settings.
    void reconnect();
    const Device& device() const { return connection_->device; }
    const Item& item() const { return connection_->own.item(); }
    Settings& own() { return connection_->own; }
    Settings& root() { return connection_->root; }
    // Where PAGES and DOCUMENT_HANDLING_SELECT are: on the root with WIA 1.0.
    Settings& feeder() { return is_wia2() ? own() : root(); }
    const Snapshot& now() { return own().now(); }
    bool is_wia2() const { return survey.model == DriverModel::wia2; }
    bool takes_paper() const { return facts.role == Role::feeder || facts.role == Role::automatic; }
    // The others mostly share its code, so they get less of what takes long.
    bool is_first_source() const { return &facts == survey.sources.data(); }

    void about(Rule rule) { trial.about(rule, facts.info.full_name); }
    bool expect(Rule rule, bool holds, const std::string& message);
    bool expect(Rule rule, bool holds, PROPID property, const std::string& message);

    bool can(Action action) const;
    // Throws Skip if the configuration has no such action.
    void need(Action action) const;
    void act(Action action, int number = 1);
    // Gives a feeder or an auto item one sheet, if there is an action for that.
    void offer_sheet();
    // Throws Skip unless the device's files may be changed.
    void need_permission() const;

    // Throws Skip with --quick.
    void need_time() const;

    // Selects one page and a small area, in pixels.
    void prepare_small_scan(int width = 101, int height = 67);
    void select_area(int width, int height);
    bool select_format(const GUID& format, LONG medium);
    // Such as DUPLEX. False if the feeder does not take them.
    bool select_sides(LONG sides);
    // With WIA 1.0, selects a memory transfer, in which the client hears of each band. False if there is none.
    bool select_bands() { return !is_wia2() && select_format(WiaImgFmt_MEMORYBMP, TYMED_CALLBACK); }
    // Gives a feeder a sheet first if it can. Throws Skip if it cannot, and the feeder is empty, or if the data is
    // rightly more than the checker takes.
    Scan scan(const ScanPlan& plan = {});
    Scan scan_as_loaded(const ScanPlan& plan = {});

private:
    struct Link {
        Device device;
        Settings root;
        Settings own;
    };

    const HardwareAction* action_for(Action action) const;

    std::optional<Link> connection_;
    bool disturbed_ = false;
};

std::optional<Item> item_named(const std::vector<Item>& items, const std::string& full_name);

}  // namespace wia::check
