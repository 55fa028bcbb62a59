#include "elf_file.hpp"

#include <algorithm>

namespace wia {

ElfFile::ElfFile(BinaryFile& file) {
    const auto header = file.read<Elf64_Ehdr>(0);
    if (header.e_ident[EI_CLASS] != ELFCLASS64) return;
    const auto sections = file.read_array<Elf64_Shdr>(header.e_shoff, header.e_shnum);
    const auto table = std::find_if(sections.begin(), sections.end(),
                                    [](const Elf64_Shdr& section) { return section.sh_type == SHT_DYNSYM; });
    if (table == sections.end()) return;
    if (table->sh_link >= sections.size()) throw file.damaged();
    symbols_ = file.read_array<Elf64_Sym>(table->sh_offset, table->sh_size / sizeof(Elf64_Sym));
    const auto names = file.read_array<char>(sections[table->sh_link].sh_offset, sections[table->sh_link].sh_size);
    names_.assign(names.begin(), names.end());
}

bool ElfFile::exports(std::string_view name) const {
    return std::any_of(symbols_.begin(), symbols_.end(), [&](const Elf64_Sym& symbol) {
        return symbol.st_shndx != SHN_UNDEF && symbol.st_name < names_.size() && &names_[symbol.st_name] == name;
    });
}

std::string ElfFile::name_starting(std::string_view start) const {
    const std::size_t at = names_.find(cat('\0', start));
    return at == std::string::npos ? "" : &names_[at + 1];
}

}  // namespace wia
