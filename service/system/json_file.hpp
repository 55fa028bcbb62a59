// The JSON files that people write: configurations, check settings and baselines. Every fault is a usage Error that
// names the file and the place.
#pragma once

#include <filesystem>

#include <wia/error.hpp>

#include "json.hpp"

namespace wia {

// Takes Unicode text with comments, and refuses a key that stands twice. `file` is for messages.
Json parse_json_file(std::string bytes, const std::filesystem::path& file);
Json read_json_file(const std::filesystem::path& file);

// A value in such a file, and the way to it. The value and the path must outlive it.
class JsonField {
public:
    JsonField(const Json& value, const std::filesystem::path& file, std::string place = {})
        : value_(value), file_(file), place_(std::move(place)) {}

    const Json& json() const { return value_; }

    // Checks that this is an object with no other keys. An empty list allows any.
    std::vector<std::pair<std::string, JsonField>> members(const std::vector<std::string>& keys = {}) const;
    JsonField member(const std::string& key) const;
    std::vector<JsonField> elements() const;

    std::string text() const;
    bool flag() const;
    // A negative one gives its bit pattern.
    std::uint32_t number() const;
    // A relative one starts at the file's folder.
    std::filesystem::path path() const;
    std::filesystem::path folder() const { return absolute(file_).parent_path(); }

    // Refuses an object whose "version" is another. Check this first, since another version may have other keys.
    void require_version(std::uint32_t version) const;

    [[noreturn]] void fail(std::string_view problem) const;
    [[noreturn]] void expected(std::string_view what) const;

private:
    const Json& value_;
    const std::filesystem::path& file_;
    std::string place_;
};

}  // namespace wia
