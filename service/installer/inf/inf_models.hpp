// The still-image devices that an INF installs on 64-bit Windows. Nothing here touches the disk.
#pragma once

#include <wia/installation.hpp>

#include "inf_file.hpp"

namespace wia {

struct InfModel {
    Installation installation;  // Without `driver` and `index`. Directory ids in its registry values are as written.
    std::vector<const InfSection*> install;  // The install section, after those that it needs.
    std::string module;                      // The file name of the minidriver or microdriver, once installed.
    std::string module_path;                 // As it is registered, with its directory id.
    std::size_t module_line = 0;
    std::vector<std::string> ids;           // Hardware and compatible ones.
    const InfLine* manufacturer = nullptr;  // The line of [Manufacturer] that leads to `listing`.
    const InfSection* listing = nullptr;    // The models section.
    const InfLine* entry = nullptr;         // The model's line in it.

    bool is_microdriver() const { return installation.class_id == microdriver_host_class; }
};

// Gives at least one, or throws a usage Error with file and line. The models point into `inf`.
std::vector<InfModel> read_models(const InfFile& inf);

// A line of [<section>.amd64], or else of [<section>]. Null if neither has the key.
const InfLine* source_line(const InfFile& inf, std::string_view section, std::string_view key);

// Where the package keeps an installed file, relative to the INF and with backslashes.
std::string source_of(const InfFile& inf, const InfModel& model, std::string_view installed_name);

}  // namespace wia
