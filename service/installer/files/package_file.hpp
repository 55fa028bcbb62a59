// A file of a package: loose, compressed, or in a cabinet.
#pragma once

#include <filesystem>
#include <map>
#include <memory>
#include <string>

namespace wia {

constexpr std::uint64_t most_unpacked_bytes = std::uint64_t{2} << 30;

struct PackageFile {
    std::filesystem::path path;
    std::string packed_name;  // What `path` holds it as. Empty if it is loose.

    bool is_loose() const { return packed_name.empty(); }
};

// Reads the files of one package, and keeps their cabinets open. Every fault is a usage Error that names the file.
class Unpacker {
public:
    Unpacker();
    ~Unpacker();

    // False too if `cabinet` is some other file, such as a disk's tag.
    bool holds(const std::filesystem::path& cabinet, std::string_view name);
    // The names in a cabinet only ever pick its files, and never say where they go.
    void unpack(const PackageFile& file, const std::filesystem::path& target);

private:
    struct State;
    std::unique_ptr<State> state_;
};

}  // namespace wia
