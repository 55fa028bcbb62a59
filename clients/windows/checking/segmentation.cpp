#include "compatibility.hpp"
#include "items.hpp"
#include "probe.hpp"

namespace wia::windows {
namespace {

// Empty if all is well with the region.
std::string fault_of_region(const FilterProbe& probe, const ItemHandle& region) {
    const std::vector<PROPID> inherited{WIA_IPS_XRES, WIA_IPS_YRES, WIA_IPA_FORMAT};
    if (region.read(inherited) != probe.item.read(inherited))
        return region.node.info.name + " has another resolution or format than its parent";
    const auto at = [&](PROPID id) { return static_cast<LONG>(bits_in(region.get(id))); };
    const RECT scanned = probe.area();
    const RECT found{at(WIA_IPS_XPOS), at(WIA_IPS_YPOS), at(WIA_IPS_XPOS) + at(WIA_IPS_XEXTENT),
                     at(WIA_IPS_YPOS) + at(WIA_IPS_YEXTENT)};
    const auto text = [](const RECT& area) {
        return cat('(', area.left, ", ", area.top, ") to (", area.right, ", ", area.bottom, ')');
    };
    if (RECT common{}; IntersectRect(&common, &scanned, &found) && EqualRect(&common, &found)) return "";
    return cat(region.node.info.name, " runs from ", text(found), ", but the image shows the bed from ", text(scanned));
}

// Gives the first fault.
std::string detect_regions(FilterProbe& probe, IWiaSegmentationFilter& filter) {
    const auto is_region = [&](const ItemInfo& info) {
        return info.parent == probe.item.node.info.item && (info.flags & WiaItemTypeGenerated);
    };
    const ComPtr<IStream> image = probe.scan();
    const HRESULT result =
        probe.call("DetectRegions", [&] { return filter.DetectRegions(0, image.get(), make_item2(probe.item).get()); });
    std::string fault = FAILED(result) ? "DetectRegions failed with " + hresult_name(result) : "";
    for (const ItemHandle& region : probe.item.find_all(is_region)) {
        if (fault.empty()) fault = fault_of_region(probe, region);
        make_item2(region)->DeleteItem(0);
    }
    return fault;
}

}  // namespace

void probe_segmentation_filter(FilterProbe& probe) {
    const auto filter = probe.create<IWiaSegmentationFilter>();
    if (!filter) return;
    if (const Value use = probe.item.get(WIA_IPS_SEGMENTATION);
        use.empty() || bits_in(use) != WIA_USE_SEGMENTATION_FILTER)
        return probe.report(filter_report::skipped,
                            {id_of(filter_08), "no item that scans has WIA_USE_SEGMENTATION_FILTER"});
    if (const std::string fault = detect_regions(probe, *filter); !probe.expect(filter_08, fault.empty(), fault))
        return;
    const RECT whole = probe.area();
    probe.select_area({(whole.left + whole.right) / 3, (whole.top + whole.bottom) / 3, whole.right, whole.bottom});
    probe.report(filter_report::doubted, {id_of(filter_08), detect_regions(probe, *filter)});
}

}  // namespace wia::windows
