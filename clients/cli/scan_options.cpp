#include "scan_options.hpp"

#include <wia/error.hpp>
#include <wia/text.hpp>

#include "number_setting.hpp"
#include "terminal.hpp"

namespace wia::cli {
namespace {

using Kind = Source::Kind;

constexpr std::pair<std::string_view, Kind> source_words[] = {
    {"flatbed", Kind::flatbed},   {"feeder", Kind::feeder},
    {"adf", Kind::feeder},        {"duplex", Kind::duplex},
    {"adf duplex", Kind::duplex}, {"automatic document feeder", Kind::feeder},
    {"film", Kind::film},         {"transparency adapter", Kind::film}};

std::optional<Item> item_if_any(const Device& device, std::string_view path) {
    try {
        return device.item(path);
    } catch (const Error& error) {
        if (error.blame() != Error::Blame::user) throw;
        return std::nullopt;
    }
}

std::optional<Kind> kind_called(std::string_view word) {
    for (const auto& [name, kind] : source_words) {
        if (equal_ignoring_case(name, word)) return kind;
    }
    return std::nullopt;
}

// With WIA 1.0, the one item's name says nothing of what is selected.
Source source_called(const Device& device, const std::string& name) {
    const std::optional<Kind> kind = kind_called(name);
    if (!kind || (device.model() == DriverModel::wia2 && item_if_any(device, name))) {
        Source source = source_at(device, device.item(name));
        if (source.kind == Kind::duplex) source.kind = Kind::feeder;
        return source;
    }
    std::vector<std::string> choices;
    for (const Source& source : sources_of(device)) {
        if (source.kind == *kind) return source;
        choices.emplace_back(
            std::ranges::find(source_words, source.kind, &std::pair<std::string_view, Kind>::second)->first);
    }
    throw Error::usage(cat(device.id(), " has no ", lowercase(name), " source",
                           choices.empty() ? "" : "; it has: ", join(choices, ", ")));
}

void select_mode(const Item& item, const std::string& mode) {
    item.set("datatype", mode);
    const std::int32_t type = value_or(item, WIA_IPA_DATATYPE, 0);
    if (type == WIA_DATA_COLOR || type == WIA_DATA_GRAYSCALE || type == WIA_DATA_THRESHOLD)
        write_nearest(item, WIA_IPA_DEPTH, type == WIA_DATA_COLOR ? 24 : type == WIA_DATA_GRAYSCALE ? 8 : 1);
}

void select_resolution(const Source& source, std::int32_t dpi) {
    const std::optional<PropertyInfo> info = source.item.describe(WIA_IPS_XRES);
    if (!info) throw Error::usage(source.item.info().name + " has no resolution to set");
    source.select_resolution(dpi);
    const std::int32_t x = value_or(source.item, WIA_IPS_XRES, 0), y = value_or(source.item, WIA_IPS_YRES, x);
    if (x != dpi || y != dpi)
        tell(cat("note: the driver does not offer ", dpi, " dpi, so this is the nearest, ", x,
                 x == y ? "" : cat(" by ", y),
                 info->writable() ? "; it offers " + valid_text(*info, Level::child) : ""));
}

// Where the driver does not know the name, as on most flatbeds, the page is an area at the origin.
void select_page_size(const Source& source, const std::string& name) {
    ValidList known{.nominal = std::int64_t{WIA_PAGE_A4}};
    for (const PageSize& page : page_sizes) known.values.emplace_back(std::int64_t{page.size});
    const Value size = parse_value({.id = WIA_IPS_PAGE_SIZE, .type = VT_I4, .valid = known}, Level::child, name);
    const bool applies = source.is_feeder() || source.controls.level() == Level::child;
    if (const auto own = source.controls.describe(WIA_IPS_PAGE_SIZE);
        applies && own && own->writable() && allows(own->valid, size))
        return source.controls.set(WIA_IPS_PAGE_SIZE, size);
    const auto* page = std::ranges::find(page_sizes, size.integer(), &PageSize::size);
    if (page == std::end(page_sizes) || !source.item.describe(WIA_IPS_XEXTENT))
        throw Error::usage(cat(source.item.info().name, " does not offer the page size ", in_quotes(name)));
    const auto millimetres = [](double inches) { return rounded(inches * 25.4); };
    std::vector<std::string> taken;
    bool cut = false;
    for (const auto& [axis, thousandths] : {std::pair(across, page->width), std::pair(down, page->height)}) {
        const double wanted = static_cast<double>(thousandths) / 1000;
        source.select_inches(axis, 0, wanted);
        const double got =
            value_or(source.item, axis.extent, 0) / std::max<double>(value_or(source.item, axis.resolution, 1), 1);
        cut = cut || std::abs(millimetres(wanted - got)) > 1;
        taken.push_back(cat(millimetres(got)));
    }
    if (cut) tell(cat("note: ", name, " does not fit this source, so the page is ", join(taken, " by "), " mm"));
}

}  // namespace

CommandLine with_output_argument(const Device& device, CommandLine line) {
    const std::string last = line.arguments.empty() ? "" : line.arguments.back();
    const bool looks_like_file = last == "-" || std::filesystem::path(last).has_extension();
    if (line.output.empty() && (line.arguments.size() > 1 || (looks_like_file && !item_if_any(device, last)))) {
        line.output = last;
        line.arguments.pop_back();
    }
    if (line.arguments.size() > 1) throw Error::usage("usage: wia scan [ITEM] [-o FILE]");
    return line;
}

Item choose_source(const Device& device, const CommandLine& line) {
    const ScanLine& options = line.scan;
    const std::string named = line.argument_or(0, "");
    if (!options.source.empty() && !line.arguments.empty())
        throw Error::usage("name the item or give --source, not both");
    if (!options.source.empty() || options.duplex) {
        Source source = source_called(device, !options.source.empty() ? options.source
                                              : named.empty()         ? "feeder"
                                                                      : named);
        if (options.duplex && !(source.is_feeder() && source.can_duplex()))
            throw Error::usage(source.is_feeder() ? "this feeder scans one side only" : "--duplex needs a feeder");
        if (options.duplex) source.kind = Kind::duplex;
        source.select();
        if (const auto pages = source.is_feeder() ? NumberSetting::read(source.controls, WIA_DPS_PAGES) : std::nullopt)
            write_nearest(source.controls, WIA_DPS_PAGES, pages->accepts(ALL_PAGES) ? ALL_PAGES : INT32_MAX);
        return source.item;
    }
    if (device.model() == DriverModel::wia1 && kind_called(named) && !item_if_any(device, named))
        throw Error::usage(cat(device.id(), " has no item ", in_quotes(named),
                               ": WIA 1.0 has one item for all sources, so use --source ", shell_word(named)));
    if (!line.arguments.empty()) return device.item(named);
    Item first = device.first_source();
    if (line.transfer.children && !(first.info().flags & WiaItemTypeFolder))
        throw Error::usage("--children needs a folder: name one, or Root for all");
    return first;
}

void apply_scan_options(const Device& device, const Item& item, const ScanLine& options) {
    if (!options.mode.empty()) select_mode(item, options.mode);
    if (options.resolution) select_resolution(source_at(device, item), *options.resolution);
    if (!options.page_size.empty()) select_page_size(source_at(device, item), options.page_size);
}

}  // namespace wia::cli
