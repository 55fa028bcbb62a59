// The registry values that the sections of an INF describe.
#pragma once

#include <wia/installation.hpp>

#include "inf_file.hpp"

namespace wia {

class InfRegistry {
public:
    struct Entry {
        RegistryValue value;
        std::size_t line = 0;
    };

    // Reads the AddReg, DeviceData and Events directives of an install section.
    InfRegistry(const InfFile& inf, const std::vector<const InfSection*>& install, DirectoryResolver resolve);

    // Null if the INF does not set it.
    const Entry* find(RegistryValue::Root root, std::string_view key, std::string_view name) const;
    // A text or a list of texts, joined by commas. Nothing if the INF does not set it.
    std::optional<std::string> text(std::string_view key, std::string_view name) const;
    // A DWORD, up to four bytes, or digits.
    std::optional<std::uint32_t> number(std::string_view key, std::string_view name) const;
    std::vector<RegistryValue> values() const;

private:
    void add_reg(const InfLine& line);
    RegistryValue::Data typed_data(const InfLine& line, std::uint32_t flags) const;
    void add_device_data(const InfLine& line);
    void add_event(const InfLine& line);
    void set(RegistryValue value, const InfLine& line);

    const InfFile& inf_;
    DirectoryResolver resolve_;
    std::map<std::tuple<RegistryValue::Root, std::string, std::string>, Entry> entries_;
};

}  // namespace wia
