#include "source.hpp"

#include <algorithm>

#include <wia/error.hpp>

#include "setting.hpp"

namespace wia::sane {
namespace {

// The standard fixes no names. These are the ones that applications look for.
constexpr SANE_String_Const flatbed_name = "Flatbed", feeder_name = "ADF", duplex_name = "ADF Duplex",
                            film_name = "Transparency Adapter";

DWORD possible_handling(const Item& controls) {
    const auto select = Setting::read(controls, WIA_DPS_DOCUMENT_HANDLING_SELECT);
    return select ? select->possible_flags() : 0;
}

void add(std::vector<Source>& sources, Source source) {
    if (std::none_of(sources.begin(), sources.end(), [&](const Source& other) { return other.name == source.name; }))
        sources.push_back(std::move(source));
}

void add_feeder(std::vector<Source>& sources, const Item& item, const Item& controls) {
    add(sources, {feeder_name, item, controls, FEEDER});
    if (possible_handling(controls) & DUPLEX) add(sources, {duplex_name, item, controls, FEEDER | DUPLEX});
}

void add_by_category(std::vector<Source>& sources, const Item& item) {
    if (!item.describe(WIA_IPA_ITEM_CATEGORY)) return;
    const GUID category = item.get(WIA_IPA_ITEM_CATEGORY).guid();
    if (category == WIA_CATEGORY_FLATBED) add(sources, {flatbed_name, item, item, FLATBED});
    if (category == WIA_CATEGORY_FILM) add(sources, {film_name, item, item, FLATBED});
    if (category == WIA_CATEGORY_FEEDER) add_feeder(sources, item, item);
}

}  // namespace

void Source::select() const {
    const auto select = Setting::read(controls, WIA_DPS_DOCUMENT_HANDLING_SELECT);
    if (select && select->writable()) {
        const DWORD sides = handling & DUPLEX                                 ? FRONT_FIRST
                            : is_feeder() && controls.level() == Level::child ? FRONT_ONLY
                                                                              : 0;
        const auto flags = static_cast<SANE_Word>((handling | sides) & select->possible_flags());
        if (flags != select->value()) controls.set(WIA_DPS_DOCUMENT_HANDLING_SELECT, flags);
    }
    if (is_feeder()) write_nearest(controls, WIA_DPS_PAGES, handling & DUPLEX ? 2 : 1);
}

std::vector<Source> sources_of(const Device& device) {
    std::vector<Source> sources;
    if (device.model() == DriverModel::wia2) {
        for (const Item& item : device.items()) {
            if (item.info().parent == ItemId::root) add_by_category(sources, item);
        }
    } else if (const Item item = device.first_source(); Setting::read(item, WIA_IPS_XRES)) {
        const Item root = device.root();
        const DWORD handling = possible_handling(root);
        if ((handling & FLATBED) || !(handling & FEEDER)) add(sources, {flatbed_name, item, root, FLATBED});
        if (handling & FEEDER) add_feeder(sources, item, root);
    }
    if (sources.empty()) throw Error(E_NOTIMPL, device.id() + " has no flatbed, feeder or film item");
    return sources;
}

}  // namespace wia::sane
