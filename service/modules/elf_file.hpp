#pragma once

#include "binary_file.hpp"

namespace wia {

constexpr std::string_view elf_signature = "\177ELF";

// Whether a 64-bit shared library defines this dynamic symbol.
bool elf_exports(BinaryFile& file, std::string_view name);

}  // namespace wia
