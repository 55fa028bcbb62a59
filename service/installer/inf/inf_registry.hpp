// The registry values that the sections of an INF describe.
#pragma once

#include <wia/installation.hpp>

#include "inf_file.hpp"

namespace wia {

// Root, key and name, in lower case.
using RegistryName = std::tuple<RegistryValue::Root, std::string, std::string>;
RegistryName registry_name(RegistryValue::Root root, std::string_view key, std::string_view name);

// For each AddReg or DeviceData section that has been read, the lines that set each value.
using RegistryIndex =
    std::map<std::pair<const InfSection*, std::string_view>, std::map<RegistryName, std::vector<const InfLine*>>>;

class InfRegistry {
public:
    struct Entry {
        RegistryValue value;
        std::size_t line = 0;
    };

    // Reads the AddReg, DeviceData and Events directives of an install section.
    InfRegistry(const InfFile& inf, const std::vector<const InfSection*>& install, DirectoryResolver resolve);
    // Only these values, in a time that does not grow with the others. Models share the index.
    InfRegistry(const InfFile& inf, const std::vector<const InfSection*>& install, RegistryIndex& index,
                const std::vector<RegistryName>& wanted);

    // Null if the INF does not set it.
    const Entry* find(RegistryValue::Root root, std::string_view key, std::string_view name) const;
    // A text or a list of texts, joined by commas. Nothing if the INF does not set it.
    std::optional<std::string> text(std::string_view key, std::string_view name) const;
    // A DWORD, up to four bytes, or digits.
    std::optional<std::uint32_t> number(std::string_view key, std::string_view name) const;
    std::vector<RegistryValue> values() const;

private:
    // Without its data. Nothing if the line is no AddReg line.
    std::optional<RegistryValue> target_of(const InfLine& line) const;
    void add_reg(const InfLine& line);
    RegistryValue::Data typed_data(const InfLine& line, std::uint32_t flags) const;
    void add_device_data(const InfLine& line);
    void add_event(const InfLine& line);
    void set(RegistryValue value, const InfLine& line);

    const InfFile& inf_;
    DirectoryResolver resolve_;
    std::map<RegistryName, Entry> entries_;
};

}  // namespace wia
