#include "views.hpp"

#include <bit>

#include <wia/text.hpp>

#include "number_setting.hpp"

namespace wia::inspector {
namespace {

Json editor_for(const PropertyValue& property, Level level) {
    const PropertyInfo& info = property.info;
    if (!info.writable() || property.value.elements().size() > most_elements_shown) return nullptr;
    const auto text = [&](const Scalar& scalar) { return value_text(info.id, level, Value(info.type, scalar)); };
    const auto* number = property.value.get_if<std::int64_t>();
    Json choices = Json::array();
    if (const auto* list = std::get_if<ValidList>(&info.valid); list && property.value.scalar()) {
        for (const Scalar& entry : list->values) choices.push_back(text(entry));
        return {{"kind", "list"}, {"choices", choices}};
    }
    if (const auto* flags = std::get_if<ValidFlags>(&info.valid); flags && number) {
        const auto set = static_cast<std::uint32_t>(*number);
        for (std::uint32_t rest = flags->mask | set; rest != 0; rest &= rest - 1) {
            const std::uint32_t bit = 1U << std::countr_zero(rest);
            choices.push_back({{"name", text(std::int64_t{bit})}, {"set", (set & bit) != 0}});
        }
        return {{"kind", "flags"}, {"flags", choices}};
    }
    if (const auto* range = std::get_if<ValidRange>(&info.valid); range && property.value.scalar()) {
        const auto plain = [&](const Scalar& scalar) { return value_text(0, level, Value(info.type, scalar)); };
        return {{"kind", "range"},
                {"minimum", plain(range->minimum)},
                {"maximum", plain(range->maximum)},
                {"step", plain(range->step)},
                {"number", plain(*property.value.scalar())}};
    }
    return {{"kind", "text"}};
}

Json axis_view(const Source& source, const AxisProperties& axis) {
    return {{"inches", source.length(axis)},
            {"dpi", value_or(source.item, axis.resolution, 0)},
            {"position", value_or(source.item, axis.position, 0)},
            {"extent", value_or(source.item, axis.extent, 0)}};
}

}  // namespace

Json tree_view(const std::vector<Item>& items) {
    Json rows = Json::array();
    std::map<ItemId, int> depths;
    for (const Item& item : items) {
        const ItemInfo& info = item.info();
        const int depth = depths[info.item] = info.item == ItemId::root ? 0 : depths[info.parent] + 1;
        rows.push_back({{"name", info.name}, {"item", info.full_name}, {"depth", depth}});
    }
    return rows;
}

Json bed_view(const Source& source) {
    if (value_or(source.item, WIA_IPS_XRES, 0) <= 0 || !NumberSetting::read(source.item, WIA_IPS_XEXTENT))
        return nullptr;
    return {{"x", axis_view(source, across)}, {"y", axis_view(source, down)}, {"fed", source.is_feeder()}};
}

void PropertyWatch::start_action() {
    before_ = now_;
    written_.clear();
    refusal_ = {};
    ++actions_;
}

Json PropertyWatch::view(const Item& item) {
    const Level level = item.level();
    Json rows = Json::array();
    for (const PropertyValue& property : item.properties()) {
        const PROPID id = property.info.id;
        Json row = {{"id", id},
                    {"label", property_label(property.info, level)},
                    {"name", property.info.name},
                    {"type", type_name(property.info.type)},
                    {"value", brief_value_text(property, level)},
                    {"valid", valid_text(property.info, level)},
                    {"editor", editor_for(property, level)}};
        const auto before = before_.find(id);
        const auto written = written_.find(id);
        if (before != before_.end()) {
            const PropertyValue expected{before->second.info,
                                         written == written_.end() ? before->second.value : written->second};
            if (expected.value.converted(property.value.type()) != property.value && expected.value != property.value)
                row["was"] = brief_value_text(expected, level);
            if (expected.info.valid != property.info.valid) row["was_valid"] = valid_text(expected.info, level);
        }
        if (!refusal_.second.empty() && refusal_.first == id) row["refusal"] = refusal_.second;
        // Its editor holds what the user typed, and must show the driver's value again even if that is the same.
        if (written != written_.end() || row.contains("refusal")) row["action"] = actions_;
        now_[id] = property;
        rows.push_back(std::move(row));
    }
    return rows;
}

}  // namespace wia::inspector
