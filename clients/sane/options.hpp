// A device's WIA properties as SANE's options.
#pragma once

#include <array>
#include <map>

#include "area.hpp"
#include "number_setting.hpp"

namespace wia::sane {

// In the order that applications show them, which is also the order in which one depends on another.
enum class OptionId {
    count,
    standard_group,
    source,
    mode,
    depth,
    resolution,
    preview,
    geometry_group,
    left,
    top,
    right,
    bottom,
    enhancement_group,
    brightness,
    contrast,
    threshold,
};
constexpr SANE_Int option_count = static_cast<SANE_Int>(OptionId::threshold) + 1;

class Options {
public:
    explicit Options(const Device& device);
    Options(const Options&) = delete;
    Options& operator=(const Options&) = delete;

    // It keeps its address for as long as this object lives.
    const SANE_Option_Descriptor& descriptor(OptionId id) const { return option(id).descriptor; }
    // `value` is a word or a string, as the descriptor says.
    void get(OptionId id, void* value) const;
    // Puts the value that took effect into `value`, and returns SANE_INFO flags.
    SANE_Int set(OptionId id, void* value);

    const Source& source() const { return sources_[source_]; }
    SANE_Parameters estimate() const;
    // Tells the driver what it has not heard yet.
    void prepare_scan() const;

private:
    struct State {
        bool active = false;
        SANE_Word value = 0;  // For a string, its place among the names.
        Choices choices;
        std::vector<SANE_String_Const> names;
        bool operator==(const State&) const = default;
    };

    struct Option {
        SANE_Option_Descriptor descriptor{};
        State state;
        // What the descriptor points to.
        SANE_Range range{};
        Numbers words;
        std::vector<SANE_String_Const> strings;

        void show(State now);
    };

    const Option& option(OptionId id) const { return options_[static_cast<std::size_t>(id)]; }
    State read(OptionId id) const;
    State read_mode() const;
    State read_number(const Item& item, PROPID id) const;
    // The setting that a value stands for: a number, an index among the sources, or a WIA data type.
    SANE_Word setting_for(OptionId id, const void* value) const;
    void write(OptionId id, SANE_Word setting);
    void change_source(std::size_t source);
    // Returns whether any option but `changed` is different now, or has other choices.
    bool refresh(OptionId changed);

    std::vector<Source> sources_;
    std::size_t source_ = 0;
    // Each source's axes as the driver first had them, and the present ones.
    std::vector<std::array<Axis, 2>> default_areas_;
    Axis across_, down_;
    // What the application has asked for, which follows it to another source.
    std::map<OptionId, SANE_Word> wishes_;
    std::array<Option, option_count> options_;
};

}  // namespace wia::sane
