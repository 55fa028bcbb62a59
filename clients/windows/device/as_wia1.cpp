// A WIA 2.0 driver for a WIA 1.0 application: flatbed and feeder become one item, and the root selects.
#include <algorithm>
#include <map>
#include <set>

#include "compatibility.hpp"
#include "linux_calls.hpp"
#include "settings.hpp"

namespace wia::windows {
namespace {

GUID as_bands(const GUID& format) { return format == WiaImgFmt_BMP ? WiaImgFmt_MEMORYBMP : format; }

class AsWia1 final : public View {
public:
    AsWia1(const Device& device, ItemId named) : View(device) {
        for (const Item& item : device.items()) {
            if (item.info().parent != ItemId::root || !has_data(item.info()) || !item.describe(WIA_IPA_ITEM_CATEGORY))
                continue;
            const Value category = item.get(WIA_IPA_ITEM_CATEGORY);
            if (category == WIA_CATEGORY_FLATBED) sources_.emplace(Source::flatbed, item);
            if (category == WIA_CATEGORY_FEEDER) sources_.emplace(Source::feeder, item);
        }
        if (sources_.empty())
            tell(cat("note: ", device.id(),
                     " has neither flatbed nor feeder, so Windows would not open it for a WIA 1.0 application"));
        if (sources_.contains(Source::flatbed)) selectable_ = FLATBED;
        if (!sources_.contains(Source::feeder)) return;
        const Item& feeder = sources_.at(Source::feeder);
        selectable_ |= FEEDER | FRONT_ONLY | (selectable_bits(feeder) & side_bits);
        if (sources_.size() == 1 || feeder.info().item == named)
            selection_ = FEEDER | (value_or(feeder, WIA_IPS_DOCUMENT_HANDLING_SELECT, 0) & side_bits & ~FRONT_ONLY);
    }

    std::vector<Node> nodes() override {
        if (sources_.empty()) return View::nodes();
        Node child{.item = sources_.begin()->second, .translated = true};
        child.info.flags = (child.info.flags & ~WiaItemTypeFolder) | WiaItemTypeFile | WiaItemTypeImage;
        return {{device_.root()}, child};
    }

    Item enter(const Node& node) override { return node.translated ? sources_.at(current()) : node.item; }

    ShownProperties properties(const Node& node) override {
        ShownProperties shown = View::properties(node);
        if (node.info.item == ItemId::root && !sources_.empty()) add_root_properties(shown);
        if (has_data(node.info)) offer_bands(shown, banded_.contains(enter(node).info().item));
        if (!node.translated) return shown;
        show_name(shown, node.info);
        std::erase_if(shown, [](const ShownProperty& one) {
            return std::ranges::count(moved_properties, one.info.id, &MovedProperty::source_id) > 0;
        });
        return shown;
    }

    void write(const Node& node, std::vector<Assignment> assignments) override {
        if (node.info.item == ItemId::root && !sources_.empty()) {
            const auto chosen =
                std::ranges::find(assignments, PROPID{WIA_DPS_DOCUMENT_HANDLING_SELECT}, &Assignment::id);
            if (chosen != assignments.end()) select(bits_in(chosen->value)), assignments.erase(chosen);
        }
        const ItemId id = enter(node).info().item;
        bool banded = banded_.contains(id);
        for (Assignment& assignment : assignments) {
            if (assignment.id == WIA_IPA_FORMAT && assignment.value == WiaImgFmt_MEMORYBMP)
                assignment.value = WiaImgFmt_BMP;
            if (assignment.id == WIA_IPA_TYMED && (banded = bits_in(assignment.value) == TYMED_CALLBACK))
                assignment.value = TYMED_FILE;
        }
        // A WIA 2.0 driver may have no medium, or one that cannot be written.
        if (const auto medium = enter(node).describe(WIA_IPA_TYMED);
            has_data(node.info) && !(medium && medium->writable()))
            std::erase_if(assignments, [](const Assignment& one) {
                return one.id == WIA_IPA_TYMED && bits_in(one.value) == TYMED_FILE;
            });
        View::write(node, std::move(assignments));
        banded ? void(banded_.insert(id)) : void(banded_.erase(id));
    }

    std::vector<WIA_FORMAT_INFO> formats(const Node& node) override {
        std::vector<WIA_FORMAT_INFO> offered = View::formats(node);
        for (const WIA_FORMAT_INFO& pair : std::vector(offered)) {
            if (pair.lTymed == TYMED_FILE) offered.push_back({as_bands(pair.guidFormatID), TYMED_CALLBACK});
        }
        return offered;
    }

private:
    Source current() const { return selection_ & FLATBED ? Source::flatbed : Source::feeder; }

    void select(std::uint32_t bits) {
        const bool feeds = bits & (FEEDER | DUPLEX);
        if ((bits & ~selectable_) || feeds == bool(bits & FLATBED))
            throw Error(E_INVALIDARG, "the selection must be the flatbed, or the feeder with sides that it takes");
        const std::uint32_t taken = feeds ? selectable_bits(sources_.at(Source::feeder)) : 0;
        const std::uint32_t sides = (bits & side_bits) | (bits & (DUPLEX | BACK_ONLY) ? 0 : FRONT_ONLY);
        if (taken) sources_.at(Source::feeder).set(WIA_IPS_DOCUMENT_HANDLING_SELECT, as_long(sides & taken));
        selection_ = bits;
    }

    void add_root_properties(ShownProperties& shown) const {
        for (const auto& [source, item] : sources_) {
            for (const PropertyInfo& info : item.describe()) {
                for (const MovedProperty& moved : moved_properties) {
                    if (moved.source_id != info.id ||
                        source != (moved.source == Source::none ? current() : moved.source))
                        continue;
                    ShownProperty property{info, item};
                    property.info.id = moved.root_id;
                    property.info.name = to_utf8(moved.root_name);
                    put(shown, std::move(property));
                }
            }
        }
        PropertyValue selection = fixed_property(WIAD_NAMED(WIA_DPS_DOCUMENT_HANDLING_SELECT), as_long(selection_));
        selection.info.attributes = WIA_PROP_RW | WIA_PROP_FLAG;
        selection.info.valid = ValidFlags{selectable_ & FLATBED ? FLATBED + 0U : FEEDER + 0U, selectable_};
        put(shown, made_up(selection));
    }

    static void offer_bands(ShownProperties& shown, bool banded) {
        make_up_transfer_properties(shown);
        for (ShownProperty& property : shown) {
            auto* list = std::get_if<ValidList>(&property.info.valid);
            if (property.info.id == WIA_IPA_TYMED) {
                if (!list)
                    list = &property.info.valid.emplace<ValidList>(
                        ValidList{std::int64_t{TYMED_FILE}, {std::int64_t{TYMED_FILE}}});
                list->values.emplace_back(std::int64_t{TYMED_CALLBACK});
                property.info.attributes = WIA_PROP_RW | WIA_PROP_LIST;
                if (banded) property.show = [](const Value&) { return TYMED_CALLBACK; };
            }
            if (property.info.id != WIA_IPA_FORMAT || !banded) continue;
            property.show = [](const Value& held) { return held == WiaImgFmt_BMP ? WiaImgFmt_MEMORYBMP : held; };
            if (!list) continue;
            std::ranges::replace(list->values, Scalar(WiaImgFmt_BMP), Scalar(WiaImgFmt_MEMORYBMP));
            if (list->nominal == Scalar(WiaImgFmt_BMP)) list->nominal = WiaImgFmt_MEMORYBMP;
        }
    }

    std::map<Source, Item> sources_;  // With neither, the driver's own tree is shown.
    std::uint32_t selectable_ = 0;
    std::uint32_t selection_ = FLATBED;
    std::set<ItemId> banded_;  // The items whose medium the application takes for TYMED_CALLBACK.
};

}  // namespace

std::unique_ptr<View> show_as_wia1(const Device& wia2_device, ItemId named) {
    return std::make_unique<AsWia1>(wia2_device, named);
}

}  // namespace wia::windows
