#include "plain_json.hpp"

#include <charconv>

namespace wia {
namespace {

constexpr std::size_t most_digits = 18;

bool is_plain_letter(char letter) { return letter >= ' ' && letter <= '~'; }

// Each method fills its argument, unless that is null.
class PlainReader {
public:
    explicit PlainReader(std::string_view text) : rest_(text) {}

    bool whole(Json* out, int depth) { return value(out, depth) && rest_.empty(); }

private:
    bool take(std::string_view word) { return rest_.starts_with(word) && (rest_.remove_prefix(word.size()), true); }
    bool take(char letter) { return rest_.starts_with(letter) && (rest_.remove_prefix(1), true); }

    template <class Content>
    static bool store(Json* out, Content content) {
        if (out) *out = std::move(content);
        return true;
    }

    bool value(Json* out, int depth) {
        if (take('{')) return depth > 0 && store(out, Json::object_t()) && members(out, depth - 1);
        if (take('[')) return depth > 0 && store(out, Json::array_t()) && elements(out, depth - 1);
        if (std::string text; rest_.starts_with('"')) return string(text) && store(out, std::move(text));
        if (take("null")) return store(out, nullptr);
        if (take("true")) return store(out, true);
        return take("false") ? store(out, false) : integer(out);
    }

    bool members(Json* out, int depth) {
        if (take('}')) return true;
        do {
            std::string key;
            if (!string(key) || !take(':') || !value(out ? &(*out)[std::move(key)] : nullptr, depth)) return false;
        } while (take(','));
        return take('}');
    }

    bool elements(Json* out, int depth) {
        if (take(']')) return true;
        do {
            if (!value(out ? &out->emplace_back() : nullptr, depth)) return false;
        } while (take(','));
        return take(']');
    }

    bool string(std::string& text) {
        if (!take('"')) return false;
        for (std::size_t end = 0; end < rest_.size() && is_plain_letter(rest_[end]); ++end) {
            if (rest_[end] != '"' && rest_[end] != '\\') continue;
            text += rest_.substr(0, end);
            rest_.remove_prefix(end);
            if (take('"')) return true;
            if (!rest_.starts_with("\\\\") && !rest_.starts_with("\\\"")) return false;
            // The escaped letter starts the next run.
            rest_.remove_prefix(1);
            end = 0;
        }
        return false;
    }

    bool integer(Json* out) {
        const bool negative = take('-');
        std::uint64_t number = 0;
        const auto digits = static_cast<std::size_t>(
            std::from_chars(rest_.data(), rest_.data() + rest_.size(), number).ptr - rest_.data());
        if (digits == 0 || digits > most_digits || (rest_[0] == '0' && (negative || digits > 1))) return false;
        rest_.remove_prefix(digits);
        return negative ? store(out, -static_cast<std::int64_t>(number)) : store(out, number);
    }

    std::string_view rest_;
};

bool append_string(std::string& text, const std::string& content) {
    text += '"';
    for (const char letter : content) {
        if (!is_plain_letter(letter)) return false;
        if (letter == '"' || letter == '\\') text += '\\';
        text += letter;
    }
    text += '"';
    return true;
}

template <class Integer>
bool append_integer(std::string& text, Integer number) {
    char digits[24];
    text.append(digits, std::to_chars(std::begin(digits), std::end(digits), number).ptr);
    return true;
}

}  // namespace

std::optional<Json> parse_plain(std::string_view text, int depth) {
    std::optional<Json> json(std::in_place);
    if (!PlainReader(text).whole(&*json, depth)) json.reset();
    return json;
}

bool is_plain(std::string_view text, int depth) { return PlainReader(text).whole(nullptr, depth); }

bool append_plain(std::string& text, const Json& json) {
    switch (json.type()) {
    case Json::value_t::null: return text += "null", true;
    case Json::value_t::boolean: return text += json.get_ref<const bool&>() ? "true" : "false", true;
    case Json::value_t::number_integer: return append_integer(text, json.get_ref<const std::int64_t&>());
    case Json::value_t::number_unsigned: return append_integer(text, json.get_ref<const std::uint64_t&>());
    case Json::value_t::string: return append_string(text, json.get_ref<const std::string&>());
    case Json::value_t::array:
    case Json::value_t::object:
        text += json.is_array() ? '[' : '{';
        for (auto entry = json.begin(); entry != json.end(); ++entry) {
            if (entry != json.begin()) text += ',';
            if (json.is_object() && !append_string(text, entry.key())) return false;
            if (json.is_object()) text += ':';
            if (!append_plain(text, *entry)) return false;
        }
        return text += json.is_array() ? ']' : '}', true;
    default: return false;
    }
}

}  // namespace wia
