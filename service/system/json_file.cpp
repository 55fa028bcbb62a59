#include "json_file.hpp"

#include <set>

#include <wia/text.hpp>

#include "text_file.hpp"

namespace wia {
namespace {

constexpr std::size_t deepest_nesting = 16;

std::string shortened(std::string_view text) {
    constexpr std::size_t most = 100;
    return text.size() > most ? valid_utf8(text.substr(0, most)) + "..." : std::string(text);
}

// With LF between the lines, by which the parser counts them.
std::string unicode_text(std::string bytes, const std::filesystem::path& file) {
    TextLines lines(std::move(bytes));
    std::string text;
    try {
        while (const auto line = lines.next()) text.append(lines.number() > 1 ? "\n" : "").append(*line);
    } catch (const Error& error) {
        throw Error::usage(cat(file.native(), ": line ", lines.number(), ": ", error.what()));
    }
    return text;
}

// The parser's own callback would do, but takes quadratic time.
class JsonCheck final : public nlohmann::json_sax<Json> {
public:
    explicit JsonCheck(const std::filesystem::path& file) : file_(file) {}

    bool null() override { return true; }
    bool boolean(bool) override { return true; }
    bool number_integer(std::int64_t) override { return true; }
    bool number_unsigned(std::uint64_t) override { return true; }
    bool number_float(double, const std::string&) override { return true; }
    bool string(std::string&) override { return true; }
    bool binary(Json::binary_t&) override { return true; }
    bool start_array(std::size_t count) override { return start_object(count); }
    bool end_array() override { return end_object(); }

    bool start_object(std::size_t) override {
        if (keys_.size() > deepest_nesting) fail("the file is nested too deeply");
        keys_.emplace_back();
        return true;
    }

    bool end_object() override {
        keys_.pop_back();
        return true;
    }

    // A key that stands twice would silently lose its first value.
    bool key(std::string& name) override {
        if (!keys_.back().insert(name).second)
            fail(cat("the key ", dump(shortened(name)), " stands twice in one object"));
        return true;
    }

    bool parse_error(std::size_t, const std::string&, const Json::exception& error) override {
        constexpr std::pair<std::string_view, std::string_view> advice[] = {
            {"unexpected '}'; expected string literal", "; remove the comma after the last entry"},
            {"unexpected ']'; expected '['", "; remove the comma after the last entry"},
            {"unexpected string literal; expected '}'", "; a comma may be missing before it"},
            {"unexpected string literal; expected ']'", "; a comma may be missing before it"},
            {"unexpected '{'; expected ']'", "; a comma may be missing before it"},
            {"after backslash", "; write \\\\ for a backslash, or / in a path"}};
        const std::string_view whole = error.what();
        std::string message = valid_utf8(whole.substr(whole.find("] ") + 2, 300));
        for (const auto& [sign, remedy] : advice) {
            if (message.find(sign) != std::string::npos) message += remedy;
        }
        fail(message);
    }

private:
    [[noreturn]] void fail(std::string_view problem) const { throw Error::usage(cat(file_.native(), ": ", problem)); }

    const std::filesystem::path& file_;
    std::vector<std::set<std::string>> keys_;
};

}  // namespace

Json parse_json_file(std::string bytes, const std::filesystem::path& file) {
    const std::string text = unicode_text(std::move(bytes), file);
    JsonCheck check(file);
    Json::sax_parse(std::string_view(text), &check, Json::input_format_t::json, true, true);
    return Json::parse(std::string_view(text), nullptr, true, true);
}

Json read_json_file(const std::filesystem::path& file) { return parse_json_file(read_hand_written_file(file), file); }

void JsonField::fail(std::string_view problem) const {
    throw Error::usage(cat(file_.native(), ": ", place_.empty() ? "" : place_ + ": ", problem));
}

void JsonField::expected(std::string_view what) const {
    fail(cat("expected ", what, ", but found ", valid_utf8(dump(value_).substr(0, 60))));
}

std::vector<std::pair<std::string, JsonField>> JsonField::members(const std::vector<std::string>& keys) const {
    if (!value_.is_object()) expected("an object in { }");
    std::vector<std::pair<std::string, JsonField>> found;
    for (const auto& entry : value_.items()) {
        const std::string& key = entry.key();
        if (!keys.empty() && std::count(keys.begin(), keys.end(), key) == 0) {
            const std::optional<std::string> meant = suggestion(key, keys);
            fail(cat("unknown key ", in_quotes(shortened(key)),
                     meant ? cat("; did you mean ", in_quotes(*meant), '?') : ".", " Valid keys: ", join(keys, ", ")));
        }
        found.emplace_back(key,
                           JsonField(entry.value(), file_, cat(place_, place_.empty() ? "" : ".", shortened(key))));
    }
    return found;
}

JsonField JsonField::member(const std::string& key) const {
    for (const auto& [name, field] : members()) {
        if (name == key) return field;
    }
    fail(in_quotes(key) + " is missing");
}

std::vector<JsonField> JsonField::elements() const {
    if (!value_.is_array()) expected("a list in [ ]");
    std::vector<JsonField> found;
    for (const Json& element : value_) found.emplace_back(element, file_, cat(place_, '[', found.size(), ']'));
    return found;
}

std::string JsonField::text() const {
    if (!value_.is_string()) expected("text in quotes");
    return value_.get<std::string>();
}

bool JsonField::flag() const {
    if (!value_.is_boolean()) expected("true or false");
    return value_.get<bool>();
}

std::uint32_t JsonField::number() const {
    if (!is_integer_of(value_, 32)) expected("a whole number of 32 bits");
    return value_.get<std::uint32_t>();
}

std::filesystem::path JsonField::path() const {
    if (text().empty() || text().find('\0') != std::string::npos) expected("a file name");
    if (text().find_first_of("\b\f\n\r\t") != std::string::npos && !exists(folder() / text()))
        expected("a file name, with / between its folders since a backslash starts an escape");
    return (folder() / text()).lexically_normal();
}

void JsonField::require_version(std::uint32_t version) const {
    if (value_.contains("version") && member("version").number() != version)
        member("version").fail(cat("this wiad reads version ", version, " only"));
}

}  // namespace wia
