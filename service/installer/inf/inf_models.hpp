// The still-image devices that an INF installs on 64-bit Windows. Nothing here touches the disk.
#pragma once

#include <wia/installation.hpp>

#include "inf_file.hpp"

namespace wia {

struct InfModel {
    Installation installation;               // Without `driver`, `index` and the registry.
    std::optional<Error> fault;              // Why it cannot be installed. The other members may then be incomplete.
    std::vector<const InfSection*> install;  // The install section, after those that it needs.
    std::string module;                      // The file name of the minidriver or microdriver, once installed.
    std::string module_path;                 // As it is registered, with its directory id.
    std::size_t module_line = 0;
    std::vector<std::string> ids;  // Hardware and compatible ones, of all its lines.
    std::vector<std::pair<std::size_t, std::string>>
        listed_as;                          // Each line's place among all, from 1, and its first id.
    const InfLine* manufacturer = nullptr;  // The line of [Manufacturer] that leads to `listing`.
    const InfSection* listing = nullptr;    // The models section.
    const InfLine* entry = nullptr;         // The model's first line in it.

    bool is_microdriver() const { return installation.class_id == microdriver_host_class; }
};

// Lines with one description and install section are one model.
// Gives at least one, or throws a usage Error with file and line. The models point into `inf`.
std::vector<InfModel> read_models(const InfFile& inf);

// A line of [<section>.amd64], or else of [<section>]. Null if neither has the key.
const InfLine* source_line(const InfFile& inf, std::string_view section, std::string_view key);

// Of a DriverVer line, which may have both in one quoted field.
struct DriverVersion {
    std::string date;
    std::string number;
};
DriverVersion driver_version_in(const std::vector<std::string>& fields);

}  // namespace wia
