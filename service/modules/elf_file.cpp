#include "elf_file.hpp"

#include <elf.h>

namespace wia {

bool elf_exports(BinaryFile& file, std::string_view name) {
    const auto header = file.read<Elf64_Ehdr>(0);
    if (header.e_ident[EI_CLASS] != ELFCLASS64) return false;
    const auto section = [&](std::uint64_t index) {
        return file.read<Elf64_Shdr>(header.e_shoff + index * sizeof(Elf64_Shdr));
    };
    for (std::uint64_t index = 0; index < header.e_shnum; ++index) {
        const Elf64_Shdr symbols = section(index);
        if (symbols.sh_type != SHT_DYNSYM) continue;
        const Elf64_Shdr names = section(symbols.sh_link);
        for (std::uint64_t at = 0; at < symbols.sh_size; at += sizeof(Elf64_Sym)) {
            const auto symbol = file.read<Elf64_Sym>(symbols.sh_offset + at);
            if (symbol.st_shndx != SHN_UNDEF && file.text(names.sh_offset + symbol.st_name) == name) return true;
        }
        break;
    }
    return false;
}

}  // namespace wia
