#pragma once

#include <elf.h>

#include "binary_file.hpp"

namespace wia {

constexpr std::string_view elf_signature = "\177ELF";

// The names that a 64-bit shared library is linked by. Any other kind of ELF file has none.
class ElfFile {
public:
    explicit ElfFile(BinaryFile& file);

    bool exports(std::string_view name) const;
    // The first name of a symbol or of a needed library that starts so, or an empty one.
    std::string name_starting(std::string_view start) const;

private:
    std::vector<Elf64_Sym> symbols_;
    std::string names_;
};

}  // namespace wia
