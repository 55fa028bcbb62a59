#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace wia::test {

std::filesystem::path source_folder();
std::filesystem::path build_folder();

std::string read_file(const std::filesystem::path& path);

class TemporaryFolder {
public:
    TemporaryFolder();
    TemporaryFolder(const TemporaryFolder&) = delete;
    TemporaryFolder& operator=(const TemporaryFolder&) = delete;
    ~TemporaryFolder();

    const std::filesystem::path& path() const { return path_; }
    std::string operator/(std::string_view name) const { return path_ / name; }
    // Creates the file, and returns its path.
    std::string write(std::string_view name, std::string_view content) const;
    // Sorted, with hidden files.
    std::vector<std::string> names() const;

private:
    std::filesystem::path path_;
};

}  // namespace wia::test
