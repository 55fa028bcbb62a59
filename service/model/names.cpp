#include <wia/names.hpp>

#include <algorithm>
#include <cctype>
#include <charconv>
#include <cstdio>

#include <wia/error.hpp>
#include <wia/text.hpp>

namespace wia {
namespace {

bool belongs(const StandardProperty& property, Level level) {
    return property.symbol.starts_with("WIA_IPA_") || property.symbol.starts_with("WIA_D") == (level == Level::root);
}

SymbolSet symbols_of(PROPID id, Level level) {
    const auto* standard = standard_property(id, level);
    return standard ? standard->values : SymbolSet{};
}

std::string scalar_text(const Scalar& scalar, const SymbolSet& set, VARTYPE type) {
    if (const auto* text = std::get_if<std::string>(&scalar)) return *text;
    if (const auto* guid = std::get_if<GUID>(&scalar)) return guid_name(*guid);
    if (const auto* number = std::get_if<std::int64_t>(&scalar)) {
        return (type & VT_TYPEMASK) == VT_UI8 ? cat(static_cast<std::uint64_t>(*number)) : symbolic(*number, set);
    }
    char text[32];
    const double real = std::get<double>(scalar);
    const auto written = (type & VT_TYPEMASK) == VT_R4 ? std::to_chars(text, std::end(text), static_cast<float>(real))
                                                       : std::to_chars(text, std::end(text), real);
    return {text, written.ptr};
}

// The entry whose name is `word`, or else the only one that it abbreviates. Of WIA_DATA_THRESHOLD and
// WIA_DATA_COLOR_THRESHOLD, "threshold" means the first, because the second only adds words to it.
template <class Entry>
const Entry* match(std::span<const Entry> entries, std::string_view word) {
    std::vector<const Entry*> found;
    for (const Entry& entry : entries) {
        if (equal_ignoring_case(entry.name, word)) return &entry;
        if (abbreviates(word, entry.name)) found.push_back(&entry);
    }
    for (const Entry* entry : found) {
        const std::string_view stem = entry->name.substr(0, entry->name.size() - word.size());
        const auto adds_words = [&](const Entry* other) {
            return other == entry || (other->name.starts_with(stem) && other->name.size() > entry->name.size());
        };
        if (std::all_of(found.begin(), found.end(), adds_words)) return entry;
    }
    return nullptr;
}

// What scanimage and people call things, in the words that end Microsoft's symbols.
std::string_view in_wia_words(std::string_view word) {
    constexpr std::pair<std::string_view, std::string_view> synonyms[] = {
        {"gray", "grayscale"},  {"grey", "grayscale"},        {"greyscale", "grayscale"},
        {"colour", "color"},    {"lineart", "threshold"},     {"legal", "uslegal"},
        {"ledger", "usledger"}, {"statement", "usstatement"}, {"adf", "feeder"}};
    for (const auto& [common, own] : synonyms) {
        if (equal_ignoring_case(word, common)) return own;
    }
    return word;
}

std::optional<Scalar> parse_scalar(std::string_view text, ScalarKind kind, const SymbolSet& set) {
    if (kind == ScalarKind::text) return std::string(text);
    text = trim(text);
    if (kind == ScalarKind::guid) {
        if (const auto* symbol = match(guid_symbols(), text)) return *symbol->guid;
        if (const auto guid = parse_guid(text)) return *guid;
        return std::nullopt;
    }
    if (kind == ScalarKind::real) {
        double real = 0;
        const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), real);
        return error == std::errc{} && end == text.data() + text.size() ? std::optional<Scalar>(real) : std::nullopt;
    }
    std::int64_t bits = 0;
    for (const auto& part : split(text, '|')) {
        const auto number = parse_integer(trim(part));
        const auto* symbol = number ? nullptr : match(set.symbols, trim(part));
        if (!number && !symbol) symbol = match(set.symbols, in_wia_words(trim(part)));
        if (!number && !symbol) return std::nullopt;
        bits |= number ? *number : symbol->value;
    }
    return bits;
}

bool has_symbol(const PropertyInfo& property, Level level, std::string_view text, bool shortened) {
    const auto* shown = standard_property(property.id, level);
    const auto all = standard_properties();
    return shown && std::any_of(all.begin(), all.end(), [&](const StandardProperty& entry) {
               if (entry.id != property.id) return false;
               const bool alias = belongs(entry, level) || short_form(entry.symbol) == short_form(shown->symbol);
               return alias &&
                      equal_ignoring_case(text, shortened ? short_form(entry.symbol) : std::string(entry.symbol));
           });
}

}  // namespace

const StandardProperty* standard_property(PROPID id, Level level) {
    const StandardProperty* other_level = nullptr;
    for (const auto& property : standard_properties()) {
        if (property.id == id && belongs(property, level)) return &property;
        if (property.id == id) other_level = &property;
    }
    return other_level;
}

std::string property_symbol(PROPID id, Level level) {
    const auto* standard = standard_property(id, level);
    return standard ? std::string(standard->symbol) : cat(id);
}

std::string property_label(const PropertyInfo& property, Level level) {
    return standard_property(property.id, level) || property.name.empty() ? property_symbol(property.id, level)
                                                                          : property.name;
}

std::string short_form(std::string_view property_symbol) {
    return lowercase(property_symbol.substr(std::size("WIA_IPS_") - 1));
}

const PropertyInfo& find_property(std::span<const PropertyInfo> properties, Level level, std::string_view text) {
    const auto number = parse_integer(text);
    const PropertyInfo* found = nullptr;
    std::vector<std::string> matches;
    for (const auto& property : properties) {
        if (number == std::int64_t{property.id} || has_symbol(property, level, text, false)) return property;
        if (has_symbol(property, level, text, true) || equal_ignoring_case(property.name, text)) {
            found = &property;
            matches.push_back(property_symbol(property.id, level));
        }
    }
    if (matches.size() == 1) return *found;
    if (found) throw Error::usage(cat(in_quotes(text), " is ambiguous; use one of: ", join(matches, ", ")));
    std::vector<std::string> choices;
    for (const auto& property : properties) {
        const auto* standard = standard_property(property.id, level);
        choices.push_back(standard ? short_form(standard->symbol) : property_label(property, level));
    }
    const std::optional<std::string> meant = suggestion(text, choices);
    throw Error::usage(cat("no property ", in_quotes(text), " on this item; ",
                           meant ? cat("did you mean ", *meant, "? It") : "it", " has: ", join(choices, ", ")));
}

std::string guid_text(const GUID& guid) {
    char text[40];
    const auto* tail = guid.Data4;
    std::snprintf(text, sizeof text, "{%08X-%04X-%04X-%02X%02X-%02X%02X%02X%02X%02X%02X}",
                  static_cast<unsigned>(guid.Data1), guid.Data2, guid.Data3, tail[0], tail[1], tail[2], tail[3],
                  tail[4], tail[5], tail[6], tail[7]);
    return text;
}

std::string guid_name(const GUID& guid) {
    for (const auto& symbol : guid_symbols()) {
        if (*symbol.guid == guid) return std::string(symbol.name);
    }
    return guid_text(guid);
}

std::optional<GUID> parse_guid(std::string_view text) {
    if (text.starts_with('{') && text.ends_with('}')) text = text.substr(1, text.size() - 2);
    constexpr std::string_view shape = "00000000-0000-0000-0000-000000000000";
    const auto same_shape = [](char letter, char model) {
        return model == '-' ? letter == '-' : std::isxdigit(static_cast<unsigned char>(letter)) != 0;
    };
    if (!std::equal(text.begin(), text.end(), shape.begin(), shape.end(), same_shape)) {
        for (const auto& symbol : guid_symbols()) {
            if (equal_ignoring_case(symbol.name, text)) return *symbol.guid;
        }
        return std::nullopt;
    }
    GUID guid{};
    const auto read = [text]<class Field>(Field& field, std::size_t at) {
        std::from_chars(text.data() + at, text.data() + at + 2 * sizeof(Field), field, 16);
    };
    read(guid.Data1, 0);
    read(guid.Data2, 9);
    read(guid.Data3, 14);
    for (std::size_t i = 0; i < 8; ++i) read(guid.Data4[i], (i < 2 ? 19 : 20) + 2 * i);
    return guid;
}

std::string extension_of(const GUID& format) {
    const std::string symbol = guid_name(format);
    return symbol.starts_with('{') || format == WiaImgFmt_UNDEFINED
               ? ".bin"
               : "." + lowercase(symbol.substr(symbol.find('_') + 1));
}

std::string arguments_text(const CallRecord& call) {
    constexpr std::size_t longest = 90;
    std::vector<std::string> arguments;
    for (const auto& [name, value] : call.arguments)
        arguments.push_back(
            cat(name, '=', value.size() > longest ? valid_utf8(value.substr(0, longest)) + "..." : value));
    return join(arguments, ", ");
}

bool abbreviates(std::string_view word, std::string_view symbol) {
    std::string ending = "_" + lowercase(word);
    std::replace_if(
        ending.begin(), ending.end(), [](char letter) { return letter == '-' || letter == ' '; }, '_');
    return ("_" + lowercase(symbol)).ends_with(ending);
}

std::string type_name(VARTYPE type) {
    return symbolic(type & ~VT_VECTOR, variant_type_symbols) + (type & VT_VECTOR ? "|VT_VECTOR" : "");
}

std::string symbolic(std::int64_t number, const SymbolSet& set) {
    for (const auto& symbol : set.symbols) {
        if (symbol.value == number) return std::string(symbol.name);
    }
    if (!set.flags || number == 0) return cat(number);
    auto rest = static_cast<std::uint32_t>(number);
    std::vector<std::string> names;
    for (const auto& symbol : set.symbols) {
        if (rest & symbol.value) names.emplace_back(symbol.name);
        rest &= ~symbol.value;
    }
    if (rest != 0) names.push_back(hex(rest));
    return join(names, "|");
}

std::string value_text(PROPID id, Level level, const Value& value) {
    const SymbolSet set = symbols_of(id, level);
    std::vector<std::string> parts;
    for (const Scalar& element : value.elements()) parts.push_back(scalar_text(element, set, value.type()));
    return join(parts, ",");
}

std::string brief_value_text(const PropertyValue& property, Level level) {
    const std::size_t count = property.value.elements().size();
    return count > most_elements_shown ? cat('(', count, " elements)")
                                       : value_text(property.info.id, level, property.value);
}

std::string valid_text(const PropertyInfo& property, Level level) {
    const SymbolSet set = symbols_of(property.id, level);
    const auto text = [&](const Scalar& scalar) { return scalar_text(scalar, set, property.type); };
    if (const auto* range = std::get_if<ValidRange>(&property.valid)) {
        const std::string step = text(range->step);
        return cat(text(range->minimum), " to ", text(range->maximum),
                   step == "0" || step == "1" ? "" : " in steps of " + step);
    }
    if (const auto* list = std::get_if<ValidList>(&property.valid)) {
        std::vector<std::string> choices;
        for (const Scalar& entry : list->values) choices.push_back(text(entry));
        return choices.empty() ? "nothing" : join(choices, ", ");
    }
    const auto* flags = std::get_if<ValidFlags>(&property.valid);
    return flags ? "any of " + symbolic(flags->mask, {set.symbols, true}) : "";
}

Value parse_value(const PropertyInfo& property, Level level, std::string_view text) {
    const bool vector = (property.type & VT_VECTOR) != 0;
    const auto parts = !vector        ? std::vector{std::string(text)}
                       : text.empty() ? std::vector<std::string>{}
                                      : split(text, ',');
    std::vector<Scalar> elements;
    for (const auto& part : parts) {
        if (auto element = parse_scalar(part, scalar_kind(property.type), symbols_of(property.id, level)))
            elements.push_back(std::move(*element));
    }
    if (elements.size() == parts.size()) {
        const Value parsed(property.type, vector ? Value::Content(elements) : elements.front());
        if (auto value = parsed.converted(property.type)) return std::move(*value);
    }
    const std::string valid = valid_text(property, level);
    throw Error::usage(cat(in_quotes(text), " is not a value of ", property_label(property, level),
                           "; valid: ", valid.empty() ? "any " + type_name(property.type) : valid));
}

}  // namespace wia
