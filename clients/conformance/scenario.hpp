// The active scenarios. Each gets a fresh host, and runs once for each item in its scope on a fresh connection.
#pragma once

#include "subject.hpp"

namespace wia::check {

enum class Scope {
    device,    // The root.
    settings,  // Each source, whether or not it scans.
    scans,     // Each source on which a plain scan works.
    one_scan,  // The first of those.
    feeder,    // Each of those that is a feeder.
};

struct Scenario {
    std::string_view name;
    Scope scope;
    // Those that it provokes. The first counts as running, until the scenario names another.
    std::vector<Rule> rules;
    void (*run)(Subject&);
    std::optional<DriverModel> model;
};

using Scenarios = std::span<const Scenario>;
Scenarios tree_scenarios();
Scenarios property_scenarios();
Scenarios lifecycle_scenarios();
Scenarios validation_scenarios();
Scenarios area_scenarios();
Scenarios format_scenarios();
Scenarios transfer_scenarios();
Scenarios feeder_scenarios();
Scenarios picture_scenarios();
Scenarios size_scenarios();
Scenarios reader_scenarios();
Scenarios event_scenarios();
Scenarios micro_scenarios();
Scenarios storage_scenarios();
Scenarios walk_scenarios();
Scenarios inf_scenarios();
Scenarios usb_scenarios();
Scenarios filter_scenarios();

constexpr std::pair<LONG, LONG> intended_types[] = {{WIA_INTENT_IMAGE_TYPE_COLOR, WIA_DATA_COLOR},
                                                    {WIA_INTENT_IMAGE_TYPE_GRAYSCALE, WIA_DATA_GRAYSCALE},
                                                    {WIA_INTENT_IMAGE_TYPE_TEXT, WIA_DATA_THRESHOLD}};

std::optional<Breach> outside_valid_values(const SurveyedItem& item, const PropertyValue& property);
// What must hold of an item's properties after any accepted write. Gives the breaches.
std::vector<Breach> inconsistencies(Subject& subject);
// Records them.
void expect_consistency(Subject& subject);
// The settings that shape an image, and that can be changed without the hardware doing anything else.
std::span<const PROPID> image_settings();
// A value just outside the property's valid ones, if there is one.
std::optional<Value> invalid_value_for(const PropertyValue& property);

}  // namespace wia::check
