// Microsoft's symbols for properties, values and GUIDs: from numbers to text, and back.
#pragma once

#include <span>
#include <string_view>

#include <wia/records.hpp>

namespace wia {

struct Symbol {
    std::uint32_t value;
    std::string_view name;
};

struct SymbolSet {
    std::span<const Symbol> symbols;
    bool flags = false;
};

struct GuidSymbol {
    const GUID* guid;
    std::string_view name;
};

struct StandardProperty {
    PROPID id;
    std::string_view symbol;
    SymbolSet values;
};

extern const SymbolSet item_type_symbols, online_state_symbols, attribute_symbols, variant_type_symbols;
std::span<const StandardProperty> standard_properties();
std::span<const GuidSymbol> guid_symbols();

// Some ids mean one thing on the root and another below it.
enum class Level { root, child };

// Null for a private property.
const StandardProperty* standard_property(PROPID id, Level level);
// The symbol, or the number for a private property.
std::string property_symbol(PROPID id, Level level);
// The symbol, or the display name for a private property.
std::string property_label(const PropertyInfo& property, Level level);
// WIA_IPS_XRES gives xres.
std::string short_form(std::string_view property_symbol);

// Takes a symbol, its short form, a display name or a number, in any case. The Error lists the choices.
const PropertyInfo& find_property(std::span<const PropertyInfo> properties, Level level, std::string_view text);

// In braces and upper case.
std::string guid_text(const GUID& guid);
// The symbol if there is one, or else guid_text.
std::string guid_name(const GUID& guid);
// Takes a symbol, or the text form with or without braces.
std::optional<GUID> parse_guid(std::string_view text);

// The extension for files of a WIA format, with its dot.
std::string extension_of(const GUID& format);
// Such as "item=0000\Root, flags=0". Long values are cut short.
std::string arguments_text(const CallRecord& call);

// Whether `word` is the symbol or its last words: "color" and "DATA-COLOR" both abbreviate WIA_DATA_COLOR.
bool abbreviates(std::string_view word, std::string_view symbol);

std::string type_name(VARTYPE type);
// A symbol, flags joined by |, or a number.
std::string symbolic(std::int64_t number, const SymbolSet& set);
// Elements of a vector are joined by commas.
std::string value_text(PROPID id, Level level, const Value& value);
constexpr std::size_t most_elements_shown = 64;
// The same, but a longer vector gives its count.
std::string brief_value_text(const PropertyValue& property, Level level);
// Such as "75 to 1200 in steps of 25". Empty if anything is valid.
std::string valid_text(const PropertyInfo& property, Level level);
// The reverse of value_text, which also takes abbreviated symbols. The Error lists the choices.
Value parse_value(const PropertyInfo& property, Level level, std::string_view text);

}  // namespace wia
