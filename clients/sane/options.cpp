#include "options.hpp"

#include <sane/saneopts.h>

#include <algorithm>
#include <cstring>

#include <wia/error.hpp>
#include <wia/text.hpp>

#include "frame.hpp"

namespace wia::sane {
namespace {

constexpr SANE_Int longest_name = 32;

constexpr SANE_Option_Descriptor group(SANE_String_Const title) {
    return {.name = "", .title = title, .desc = "", .type = SANE_TYPE_GROUP};
}

#define WELL_KNOWN(name, type, unit)                                                               \
    {                                                                                              \
        SANE_NAME_##name, SANE_TITLE_##name, SANE_DESC_##name, SANE_TYPE_##type, SANE_UNIT_##unit, \
            SANE_TYPE_##type == SANE_TYPE_STRING ? longest_name : SANE_Int{sizeof(SANE_Word)},     \
            SANE_CAP_SOFT_SELECT | SANE_CAP_SOFT_DETECT                                            \
    }

constexpr SANE_Option_Descriptor descriptors[option_count] = {
    {SANE_NAME_NUM_OPTIONS, SANE_TITLE_NUM_OPTIONS, SANE_DESC_NUM_OPTIONS, SANE_TYPE_INT, SANE_UNIT_NONE,
     sizeof(SANE_Word), SANE_CAP_SOFT_DETECT},
    group(SANE_TITLE_STANDARD),
    WELL_KNOWN(SCAN_SOURCE, STRING, NONE),
    WELL_KNOWN(SCAN_MODE, STRING, NONE),
    WELL_KNOWN(BIT_DEPTH, INT, BIT),
    WELL_KNOWN(SCAN_RESOLUTION, INT, DPI),
    WELL_KNOWN(PREVIEW, BOOL, NONE),
    group(SANE_TITLE_GEOMETRY),
    WELL_KNOWN(SCAN_TL_X, FIXED, MM),
    WELL_KNOWN(SCAN_TL_Y, FIXED, MM),
    WELL_KNOWN(SCAN_BR_X, FIXED, MM),
    WELL_KNOWN(SCAN_BR_Y, FIXED, MM),
    group(SANE_TITLE_ENHANCEMENT),
    WELL_KNOWN(BRIGHTNESS, INT, NONE),
    WELL_KNOWN(CONTRAST, INT, NONE),
    WELL_KNOWN(THRESHOLD, FIXED, PERCENT),
};

struct Mode {
    SANE_String_Const name;
    SANE_Word data_type;
    PixelFormat pixels;
};
constexpr Mode modes[] = {{SANE_VALUE_SCAN_MODE_COLOR, WIA_DATA_COLOR, PixelFormat::color},
                          {SANE_VALUE_SCAN_MODE_GRAY, WIA_DATA_GRAYSCALE, PixelFormat::grey},
                          {SANE_VALUE_SCAN_MODE_LINEART, WIA_DATA_THRESHOLD, PixelFormat::bilevel},
                          {SANE_VALUE_SCAN_MODE_HALFTONE, WIA_DATA_DITHER, PixelFormat::bilevel}};

// A data type that SANE has no name for arrives as colour.
const Mode& mode_of(const Item& item) {
    const SANE_Word data_type = value_or(item, WIA_IPA_DATATYPE, WIA_DATA_COLOR);
    const auto* found =
        std::find_if(std::begin(modes), std::end(modes), [&](const Mode& mode) { return mode.data_type == data_type; });
    return found == std::end(modes) ? modes[0] : *found;
}

// SANE's threshold is a percentage, and WIA's goes up to 255.
constexpr SANE_Fixed full_threshold = SANE_FIX(100);
SANE_Fixed percent_of(SANE_Word level) {
    return static_cast<SANE_Fixed>(std::int64_t{std::clamp(level, 0, 255)} * full_threshold / 255);
}
SANE_Word level_of(SANE_Fixed percent) {
    return static_cast<SANE_Word>((std::int64_t{percent} * 255 + full_threshold / 2) / full_threshold);
}

// In the order of Source::Kind. The standard fixes no names; these are the ones that applications look for.
constexpr SANE_String_Const source_names[] = {"Flatbed", "Transparency Adapter", "ADF", "ADF Duplex"};

std::vector<Source> scan_sources(const Device& device) {
    std::vector<Source> sources = sources_of(device);
    if (sources.empty()) throw Error(E_NOTIMPL, device.id() + " has no flatbed, feeder or film item");
    return sources;
}

// A feeder then takes one sheet at a time, if its driver can.
void select(const Source& source) {
    source.select();
    if (source.is_feeder()) write_nearest(source.controls, WIA_DPS_PAGES, source.kind == Source::Kind::duplex ? 2 : 1);
}

}  // namespace

Options::Options(const Device& device)
    : sources_(scan_sources(device)), across_(source(), across), down_(source(), down) {
    for (const Source& each : sources_) default_areas_.push_back({Axis(each, across), Axis(each, down)});
    for (std::size_t i = 0; i < options_.size(); ++i) options_[i].descriptor = descriptors[i];
    change_source(0);
    refresh(OptionId::count);
}

Options::State Options::read_mode() const {
    const auto data_type = NumberSetting::read(source().item, WIA_IPA_DATATYPE);
    const Mode& current = mode_of(source().item);
    State state{.active = true};
    for (const Mode& mode : modes) {
        if (&mode == &current) state.value = static_cast<SANE_Word>(state.names.size());
        if (&mode == &current || (data_type && data_type->accepts(mode.data_type))) state.names.push_back(mode.name);
    }
    return state;
}

Options::State Options::read_number(const Item& item, PROPID id) const {
    const auto setting = NumberSetting::read(item, id);
    return setting ? State{true, setting->value(), setting->choices()} : State{};
}

Options::State Options::read(OptionId id) const {
    const Item& item = source().item;
    switch (id) {
    case OptionId::count: return {true, option_count};
    case OptionId::source: {
        State state{true, static_cast<SANE_Word>(source_)};
        for (const Source& each : sources_) state.names.push_back(source_names[static_cast<std::size_t>(each.kind)]);
        return state;
    }
    case OptionId::mode: return read_mode();
    case OptionId::depth: {
        const SANE_Word depth = parameters_of({.pixels = mode_of(item).pixels}).depth;
        return {true, depth, Numbers{depth}};
    }
    case OptionId::resolution: return read_number(item, WIA_IPS_XRES);
    case OptionId::preview: {
        const auto preview = NumberSetting::read(source().controls, WIA_IPS_PREVIEW);
        return {preview && preview->accepts(WIA_PREVIEW_SCAN), preview && preview->value() == WIA_PREVIEW_SCAN};
    }
    case OptionId::left: return {across_.length > 0, across_.start, Range{0, across_.length}};
    case OptionId::top: return {down_.length > 0, down_.start, Range{0, down_.length}};
    case OptionId::right: return {across_.length > 0, across_.end, Range{0, across_.length}};
    case OptionId::bottom: return {down_.length > 0, down_.end, Range{0, down_.length}};
    case OptionId::brightness: return read_number(item, WIA_IPS_BRIGHTNESS);
    case OptionId::contrast: return read_number(item, WIA_IPS_CONTRAST);
    case OptionId::threshold: {
        const State level = read_number(item, WIA_IPS_THRESHOLD);
        return {level.active && mode_of(item).data_type == WIA_DATA_THRESHOLD, percent_of(level.value),
                Range{0, full_threshold}};
    }
    default: return {true};
    }
}

void Options::write(OptionId id, SANE_Word setting) {
    const Item& item = source().item;
    switch (id) {
    case OptionId::source: return change_source(static_cast<std::size_t>(setting));
    case OptionId::mode:
        if (const auto type = NumberSetting::read(item, WIA_IPA_DATATYPE); type && type->accepts(setting))
            write_nearest(item, WIA_IPA_DATATYPE, setting);
        return write_nearest(item, WIA_IPA_DEPTH, static_cast<SANE_Word>(mode_of(item).pixels));
    case OptionId::resolution:
        write_nearest(item, WIA_IPS_XRES, setting);
        return write_nearest(item, WIA_IPS_YRES, value_or(item, WIA_IPS_XRES, setting));
    case OptionId::preview:
        return write_nearest(source().controls, WIA_IPS_PREVIEW, setting ? WIA_PREVIEW_SCAN : WIA_FINAL_SCAN);
    case OptionId::left: across_.start = std::min(setting, across_.length); return;
    case OptionId::top: down_.start = std::min(setting, down_.length); return;
    case OptionId::right: across_.end = std::min(setting, across_.length); return;
    case OptionId::bottom: down_.end = std::min(setting, down_.length); return;
    case OptionId::brightness: return write_nearest(item, WIA_IPS_BRIGHTNESS, setting);
    case OptionId::contrast: return write_nearest(item, WIA_IPS_CONTRAST, setting);
    case OptionId::threshold: return write_nearest(item, WIA_IPS_THRESHOLD, level_of(setting));
    default: return;
    }
}

void Options::change_source(std::size_t source) {
    select(sources_[source]);
    source_ = source;
    across_ = default_areas_[source][0];
    down_ = default_areas_[source][1];
    write(OptionId::mode, mode_of(sources_[source].item).data_type);
    for (const auto& [id, setting] : wishes_) write(id, setting);
}

void Options::Option::show(State now) {
    const bool same_choices = state.active && now.choices == state.choices && now.names == state.names;
    state = std::move(now);
    descriptor.cap = (descriptor.cap & ~SANE_CAP_INACTIVE) | (state.active ? 0 : SANE_CAP_INACTIVE);
    if (same_choices || !SANE_OPTION_IS_SETTABLE(descriptor.cap) || descriptor.type == SANE_TYPE_BOOL) return;
    if (descriptor.type == SANE_TYPE_STRING) {
        strings = state.names;
        strings.push_back(nullptr);
        descriptor.constraint_type = SANE_CONSTRAINT_STRING_LIST;
        descriptor.constraint.string_list = strings.data();
    } else if (const auto* list = std::get_if<Numbers>(&state.choices)) {
        words = *list;
        words.insert(words.begin(), static_cast<SANE_Word>(list->size()));
        descriptor.constraint_type = SANE_CONSTRAINT_WORD_LIST;
        descriptor.constraint.word_list = words.data();
    } else {
        const auto& limits = std::get<Range>(state.choices);
        range = {limits.minimum, limits.maximum, limits.step};
        descriptor.constraint_type = SANE_CONSTRAINT_RANGE;
        descriptor.constraint.range = &range;
    }
}

bool Options::refresh(OptionId changed) {
    bool others_changed = false;
    for (std::size_t i = 0; i < options_.size(); ++i) {
        State now = read(static_cast<OptionId>(i));
        if (static_cast<OptionId>(i) == changed) options_[i].state.value = now.value;
        others_changed = others_changed || now != options_[i].state;
        options_[i].show(std::move(now));
    }
    return others_changed;
}

void Options::get(OptionId id, void* value) const {
    const Option& wanted = option(id);
    if (!(wanted.descriptor.cap & SANE_CAP_SOFT_DETECT) || !wanted.state.active)
        throw Error::usage(cat("the option ", in_quotes(wanted.descriptor.title), " has no value now"));
    if (wanted.descriptor.type == SANE_TYPE_STRING) {
        const std::string_view name = wanted.state.names.at(wanted.state.value);
        std::memcpy(value, name.data(), name.size() + 1);
    } else {
        std::memcpy(value, &wanted.state.value, sizeof(SANE_Word));
    }
}

SANE_Word Options::setting_for(OptionId id, const void* value) const {
    const State& state = option(id).state;
    if (descriptor(id).type == SANE_TYPE_STRING) {
        const std::string_view text = static_cast<SANE_String_Const>(value);
        const auto is_text = [&](std::string_view name) { return equal_ignoring_case(name, text); };
        const auto found = std::find_if(state.names.begin(), state.names.end(), is_text);
        if (found == state.names.end())
            throw Error::usage(cat("there is no ", descriptor(id).name, ' ', in_quotes(text),
                                   "; there are: ", join({state.names.begin(), state.names.end()}, ", ")));
        if (id == OptionId::source) return static_cast<SANE_Word>(found - state.names.begin());
        return std::find_if(std::begin(modes), std::end(modes), [&](const Mode& mode) { return is_text(mode.name); })
            ->data_type;
    }
    const SANE_Word word = *static_cast<const SANE_Word*>(value);
    if (descriptor(id).type != SANE_TYPE_BOOL) return nearest_choice(state.choices, word);
    if (word != SANE_TRUE && word != SANE_FALSE) throw Error::usage(cat(descriptor(id).name, " is true or false"));
    return word;
}

SANE_Int Options::set(OptionId id, void* value) {
    if (!SANE_OPTION_IS_SETTABLE(descriptor(id).cap) || !option(id).state.active)
        throw Error::usage(cat("the option ", in_quotes(descriptor(id).title), " cannot be set now"));
    const SANE_Word setting = setting_for(id, value);
    write(id, setting);
    if (id != OptionId::source) wishes_[id] = setting;
    SANE_Int info = refresh(id) ? SANE_INFO_RELOAD_OPTIONS : 0;
    if (id < OptionId::enhancement_group) info |= SANE_INFO_RELOAD_PARAMS;
    // An application may pass a string constant, or a buffer that holds no more than its string.
    if (descriptor(id).type == SANE_TYPE_STRING) return info;
    auto& word = *static_cast<SANE_Word*>(value);
    if (word == option(id).state.value) return info;
    word = option(id).state.value;
    return info | SANE_INFO_INEXACT;
}

SANE_Parameters Options::estimate() const {
    return parameters_of({.width = static_cast<std::uint32_t>(across_.pixels(source())),
                          .height = static_cast<std::uint32_t>(down_.pixels(source())),
                          .pixels = mode_of(source().item).pixels});
}

void Options::prepare_scan() const {
    select(source());
    across_.write(source());
    down_.write(source());
}

}  // namespace wia::sane
