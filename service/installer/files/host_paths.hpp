// Between the names that Windows has for files and those of Linux.
#pragma once

#include <map>
#include <optional>

#include "module_file.hpp"

namespace wia {

// The name by which that host opens a Linux file. One that Windows does not allow is reached through a link in the
// cache.
std::string path_for(HostKind host, const std::filesystem::path& file);

// A folder in the cache's folder `kind`, named after `key`. It is not made.
std::filesystem::path cache_place(std::string_view kind, std::string_view key);

// Finds names in any letter case and with either slash. It reads each folder once.
class AnyCaseFinder {
public:
    // Of names that differ only in case, the exact one wins, and then the first in order.
    std::optional<std::filesystem::path> find(std::filesystem::path folder, std::string_view relative);

private:
    std::map<std::filesystem::path, std::map<std::string, std::string>> listings_;
};

// The names between the slashes, without empty ones and ".".
std::vector<std::string> path_parts(std::string_view path);

}  // namespace wia
