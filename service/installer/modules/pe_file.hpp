#pragma once

#include <optional>
#include <variant>
#include <vector>

#include "binary_file.hpp"

namespace wia {

constexpr std::string_view pe_signature = "MZ";

// Throws a usage Error that says what the file is, unless it is a program for x86-64.
void require_x64_program(const std::string& path);

// A 64-bit Windows DLL on disk. Addresses are relative to the start of the loaded module.
class PeFile {
public:
    struct Import {
        std::string library;
        std::vector<std::variant<std::string, std::uint16_t>> functions;  // By name or by ordinal.
    };

    // Throws a usage Error that says what the file is, unless it is a DLL for x86-64.
    explicit PeFile(const std::string& path);

    // Where it would like to be loaded. Debug information counts from there.
    std::uint64_t image_base() { return file_.read<std::uint64_t>(optional_header_ + 24); }
    bool exports(std::string_view name);
    std::vector<Import> imports();
    // From the symbol table that GCC and Clang leave in a DLL: the mangled name of the function that starts there.
    std::optional<std::string> function_at(std::uint32_t address);

private:
    struct Section {
        char name[8];
        std::uint32_t virtual_size, address, size, offset;
        std::uint32_t unused[4];
    };

    std::uint64_t offset_of(std::uint64_t address) const;
    // 0 if the file has no such table.
    std::uint32_t table_address(std::uint32_t index);

    BinaryFile file_;
    std::uint64_t optional_header_ = 0;
    std::uint32_t symbols_ = 0;
    std::uint32_t symbol_count_ = 0;
    std::vector<Section> sections_;
};

}  // namespace wia
