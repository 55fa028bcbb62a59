// A WIA 1.0 driver for a WIA 2.0 application: a scanner's one item becomes a flatbed and a feeder.
#include <algorithm>
#include <map>
#include <set>

#include "compatibility.hpp"
#include "settings.hpp"

namespace wia::windows {
namespace {

// Beyond the ids that a connection gives out.
constexpr ItemId made_up_feeder{0xFFFFFFF0};

class AsWia2 final : public View {
public:
    AsWia2(const Device& device, bool is_scanner) : View(device), root_(device.root()) {
        std::vector<Item> children = device.items();
        std::erase_if(children, [&](const Item& item) {
            return !is_scanner || item.info().parent != ItemId::root || !has_data(item.info());
        });
        if (children.empty()) return;
        selectable_ = selectable_bits(root_);
        const auto handling = value_or(root_, WIA_DPS_DOCUMENT_HANDLING_CAPABILITIES, 0);
        const bool feeds = (handling & FEED) && root_.describe(WIA_DPS_DOCUMENT_HANDLING_SELECT);
        if (!feeds || (handling & FLAT)) sources_.emplace(Source::flatbed, children.front());
        // A few drivers have an item for the feeder after all.
        const auto own = std::ranges::find(children, "Feeder", [](const Item& item) { return item.info().name; });
        if (feeds) sources_.emplace(Source::feeder, own == children.end() ? children.front() : *own);
        const bool fed = value_or(root_, WIA_DPS_DOCUMENT_HANDLING_SELECT, 0) & FEEDER;
        first_ = current_ = feeds && (fed || sources_.size() == 1) ? Source::feeder : Source::flatbed;
        sides_ = static_cast<std::uint32_t>(value_or(root_, WIA_DPS_DOCUMENT_HANDLING_SELECT, 0)) & side_bits;
    }

    std::vector<Node> nodes() override {
        std::vector<Node> shown;
        std::map<ItemId, Source> contexts;
        for (Node& node : View::nodes()) {
            const std::size_t before = shown.size();
            for (const auto& [source, item] : sources_) {
                if (item.info().item == node.info.item) shown.push_back(node_of(source));
            }
            node.source = contexts[node.info.parent];
            if (shown.size() == before) shown.push_back(node);
            contexts[node.info.item] = shown[before].source;
        }
        return shown;
    }

    Item enter(const Node& node) override {
        if (node.source != Source::none) select(node.source);
        if (has_data(node.info)) prefer_files(node.item);
        return node.item;
    }

    Node current_source(ItemId named) override {
        return sources_.empty() ? View::current_source(named) : node_of(current_);
    }

    ShownProperties properties(const Node& node) override {
        ShownProperties shown = View::properties(node);
        if (node.info.item == ItemId::root && !sources_.empty())
            std::erase_if(shown, [](const ShownProperty& one) {
                return std::ranges::count(moved_properties, one.info.id, &MovedProperty::root_id) > 0;
            });
        if (has_data(node.info)) hide_bands(shown);
        if (node.translated) add_source_properties(shown, node);
        return shown;
    }

    void write(const Node& node, std::vector<Assignment> assignments) override {
        std::optional<std::uint32_t> sides;
        for (Assignment& assignment : assignments) {
            if (assignment.id == WIA_IPA_TYMED && is_banded(bits_in(assignment.value)))
                throw Error(E_INVALIDARG, "a WIA 2.0 application has no callback media");
            if (assignment.id != WIA_IPS_DOCUMENT_HANDLING_SELECT || node.source != Source::feeder) continue;
            // Applications often write FEEDER along with the sides.
            sides = bits_in(assignment.value) & ~FEEDER;
            if (*sides & ~((selectable_ & side_bits) | FRONT_ONLY))
                throw Error(E_INVALIDARG, "the feeder does not take these sides");
            assignment.value = as_long(selection(Source::feeder, *sides));
        }
        View::write(node, std::move(assignments));
        sides_ = sides.value_or(sides_);
    }

    std::vector<WIA_FORMAT_INFO> formats(const Node& node) override {
        std::vector<WIA_FORMAT_INFO> offered = View::formats(node);
        std::erase_if(offered, [](const WIA_FORMAT_INFO& pair) { return is_banded(pair.lTymed); });
        return offered;
    }

    // A bitmap comes in bands, so that the application need not wait for the whole page.
    HRESULT download(const Node& node, TransferSink& sink, const TransferOptions& options) override {
        const Item item = enter(node);
        if (node.source != Source::none) write_selection(node.source);
        NamedStreams named(sink, node);
        const auto scan = [&] { return item.scan(named, options); };
        const bool is_bitmap =
            !options.children && item.describe(WIA_IPA_FORMAT) && item.get(WIA_IPA_FORMAT) == WiaImgFmt_BMP;
        if (!is_bitmap || !is_offered(item.formats(), {WiaImgFmt_MEMORYBMP, TYMED_CALLBACK})) return scan();
        return with_settings(item, {{WIA_IPA_TYMED, TYMED_CALLBACK}, {WIA_IPA_FORMAT, WiaImgFmt_MEMORYBMP}}, scan);
    }

private:
    struct Settings {
        std::vector<Assignment> root, child;
    };

    class NamedStreams final : public SinkRelay {
    public:
        NamedStreams(TransferSink& sink, const Node& node) : SinkRelay(sink), node_(node) {}

        Choice begin_stream(const StreamInfo& stream) override {
            const bool own = stream.full_name == node_.item.info().full_name;
            return SinkRelay::begin_stream(own ? StreamInfo{node_.info.name, node_.info.full_name, stream.format}
                                               : stream);
        }

    private:
        const Node& node_;
    };

    Node node_of(Source source) const {
        Node node{.item = sources_.at(source), .translated = true, .source = source};
        node.info.flags |= WiaItemTypeProgrammableDataSource | WiaItemTypeTransfer | WiaItemTypeFile;
        if (sources_.size() == 1 || sources_.at(Source::flatbed).info().item != sources_.at(Source::feeder).info().item)
            return node;
        node.info.name = source == Source::feeder ? "FEEDER" : "FLATBED";
        node.info.full_name = cat(root_.info().full_name, '\\', node.info.name);
        if (source == Source::feeder) node.info.item = made_up_feeder;
        return node;
    }

    std::uint32_t selection(Source source, std::uint32_t sides) const {
        return source == Source::feeder ? FEEDER | (sides & selectable_) : FLATBED;
    }

    void write_selection(Source source) {
        if (selectable_ & (source == Source::feeder ? FEEDER : FLATBED))
            root_.set(WIA_DPS_DOCUMENT_HANDLING_SELECT, as_long(selection(source, sides_)));
    }

    static std::vector<Assignment> settings_of(const Item& item, const std::function<bool(PROPID)>& wanted) {
        std::vector<PROPID> ids;
        for (const PropertyInfo& info : item.describe()) {
            if (info.writable() && wanted(info.id)) ids.push_back(info.id);
        }
        std::vector<Assignment> settings;
        for (Value& value : item.read(ids)) settings.push_back({ids[settings.size()], std::move(value)});
        return settings;
    }

    Settings present_settings() {
        const auto is_moved = [](PROPID id) {
            return id != WIA_DPS_DOCUMENT_HANDLING_SELECT &&
                   std::ranges::count(moved_properties, id, &MovedProperty::root_id) > 0;
        };
        prefer_files(sources_.at(current_));
        return {settings_of(root_, is_moved), settings_of(sources_.at(current_), [](PROPID) { return true; })};
    }

    void put_back(const Settings& settings, Source source) const {
        restore(settings.root, root_);
        restore(settings.child, sources_.at(source));
    }

    // Each source keeps its own values. The second starts from what the driver makes of the first one's defaults.
    void select(Source source) {
        if (sources_.size() > 1 && !defaults_) defaults_ = present_settings();
        if (source == current_) return;
        const Settings leaving = present_settings();
        if (!kept_.contains(source) && defaults_) put_back(*defaults_, first_);
        try {
            write_selection(source);
        } catch (const Error& error) {
            // Some drivers refuse the feeder while it is empty. A transfer selects it again.
            if (error.code() == WIA_ERROR_BUSY) throw;
        }
        kept_[std::exchange(current_, source)] = leaving;
        if (kept_.contains(source)) put_back(kept_[source], source);
    }

    void prefer_files(const Item& item) {
        if (preferring_files_.contains(item.info().item)) return;
        if (is_banded(value_or(item, WIA_IPA_TYMED, TYMED_FILE))) {
            const Value format = item.get(WIA_IPA_FORMAT);
            restore(
                {{WIA_IPA_TYMED, TYMED_FILE}, {WIA_IPA_FORMAT, format == WiaImgFmt_MEMORYBMP ? WiaImgFmt_BMP : format}},
                item);
        }
        preferring_files_.insert(item.info().item);
    }

    static void hide_bands(ShownProperties& shown) {
        make_up_transfer_properties(shown);
        for (ShownProperty& property : shown) {
            if (!property.holder) continue;
            if (property.info.id == WIA_IPA_FORMAT || property.info.id == WIA_IPA_PREFERRED_FORMAT)
                property.show = [](const Value& held) { return held == WiaImgFmt_MEMORYBMP ? WiaImgFmt_BMP : held; };
            if (property.info.id != WIA_IPA_TYMED) continue;
            property.show = [](const Value& held) { return is_banded(bits_in(held)) ? TYMED_FILE : held; };
            if (auto* list = std::get_if<ValidList>(&property.info.valid)) {
                std::erase_if(list->values, [](const Scalar& medium) { return is_banded(bits_in({VT_I4, medium})); });
                list->nominal = std::int64_t{TYMED_FILE};
            }
        }
    }

    void add_source_properties(ShownProperties& shown, const Node& node) const {
        const bool feeder = node.source == Source::feeder;
        show_name(shown, node.info);
        put(shown, made_up(fixed_property(WIAD_NAMED(WIA_IPA_ITEM_CATEGORY),
                                          feeder ? WIA_CATEGORY_FEEDER : WIA_CATEGORY_FLATBED)));
        for (const PropertyInfo& info : root_.describe()) {
            const auto* moved = std::ranges::find(moved_properties, info.id, &MovedProperty::root_id);
            if (moved == std::end(moved_properties) || !moved->belongs_to(node.source)) continue;
            ShownProperty property{info, root_};
            property.info.id = moved->source_id;
            property.info.name = to_utf8(moved->source_name);
            if (info.id == WIA_DPS_DOCUMENT_HANDLING_SELECT) {
                property.info.valid = ValidFlags{FRONT_ONLY, (selectable_ & side_bits) | FRONT_ONLY};
                property.show = [sides = sides_ ? sides_ : FRONT_ONLY](const Value&) { return as_long(sides); };
            }
            put(shown, std::move(property));
        }
        make_up_if_absent(shown, fixed_property(WIAD_NAMED(WIA_IPS_MIN_HORIZONTAL_SIZE), 1));
        make_up_if_absent(shown, fixed_property(WIAD_NAMED(WIA_IPS_MIN_VERTICAL_SIZE), 1));
    }

    Item root_;
    std::map<Source, Item> sources_;  // Empty unless the device is a scanner.
    std::uint32_t selectable_ = 0;
    std::uint32_t sides_ = 0;
    Source first_ = Source::flatbed;
    Source current_ = Source::flatbed;
    std::optional<Settings> defaults_;
    std::map<Source, Settings> kept_;
    std::set<ItemId> preferring_files_;
};

}  // namespace

std::unique_ptr<View> show_as_wia2(const Device& wia1_device, bool is_scanner) {
    return std::make_unique<AsWia2>(wia1_device, is_scanner);
}

}  // namespace wia::windows
