// What a driver's file says of itself, without being loaded.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace wia {

enum class HostKind { linux_host, wine };

struct ModuleFile {
    std::filesystem::path file;
    HostKind host = HostKind::linux_host;
    bool is_microdriver = false;
    bool has_address_sanitizer = false;
    std::vector<std::string> sanitizer_runtimes;  // The libraries that must be loaded before it.
};

// The content decides, not the name. Throws a usage Error for any other kind of file.
ModuleFile inspect_module(const std::filesystem::path& file);

}  // namespace wia
