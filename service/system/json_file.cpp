#include "json_file.hpp"

#include <set>

#include <wia/text.hpp>

#include "text_file.hpp"

namespace wia {
namespace {

constexpr int deepest_nesting = 16;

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

}  // namespace

// A key that stands twice would silently lose its first value.
Json parse_json_file(std::string bytes, const std::filesystem::path& file) {
    std::vector<std::set<std::string>> keys;
    const auto check = [&](int depth, Json::parse_event_t event, Json& parsed) {
        if (depth > deepest_nesting) throw Error::usage(file.native() + ": the file is nested too deeply");
        if (event == Json::parse_event_t::object_start) keys.emplace_back();
        if (event == Json::parse_event_t::object_end) keys.pop_back();
        if (event == Json::parse_event_t::key && !keys.back().insert(parsed.get<std::string>()).second)
            throw Error::usage(cat(file.native(), ": the key ", dump(parsed), " stands twice in one object"));
        return true;
    };
    const std::string text = unicode_text(std::move(bytes), file);
    try {
        return Json::parse(std::string_view(text), check, true, true);
    } catch (const Json::exception& error) {
        const std::string_view message = error.what();
        throw Error::usage(cat(file.native(), ": ", valid_utf8(message.substr(message.find("] ") + 2, 300))));
    }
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
        if (!keys.empty() && std::count(keys.begin(), keys.end(), key) == 0)
            fail(cat("unknown key ", in_quotes(key), "; did you mean ", in_quotes(nearest(key, keys)),
                     "? Valid keys: ", join(keys, ", ")));
        found.emplace_back(key, JsonField(entry.value(), file_, place_.empty() ? key : cat(place_, '.', key)));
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
    return (absolute(file_).parent_path() / text()).lexically_normal();
}

void JsonField::require_version(std::uint32_t version) const {
    if (value_.contains("version") && member("version").number() != version)
        member("version").fail(cat("this wiad reads version ", version, " only"));
}

}  // namespace wia
