#include "pe_file.hpp"

#include <algorithm>

namespace wia {
namespace {

struct FileHeader {
    std::uint32_t signature;
    std::uint16_t machine, section_count;
    std::uint32_t time, symbols, symbol_count;
    std::uint16_t optional_header_size, characteristics;
};

struct ExportDirectory {
    std::uint32_t unused[6];
    std::uint32_t name_count, functions, names;
};

struct ImportDescriptor {
    std::uint32_t lookup_table, time, forwarder, name, address_table;
};

struct [[gnu::packed]] CoffSymbol {
    char short_name[4];  // Zeros if the name is in the string table. Otherwise it runs on into the next field.
    std::uint32_t name_offset, value;
    std::uint16_t section, type;
    std::uint8_t storage_class, auxiliary_count;
};

constexpr std::uint64_t header_pointer = 0x3C;
constexpr std::uint32_t header_signature = 0x4550;
constexpr std::uint16_t dll_flag = 0x2000;
constexpr std::uint16_t function_type = 0x20;
constexpr std::uint64_t table_count_offset = 108;
constexpr std::uint32_t export_table = 0;
constexpr std::uint32_t import_table = 1;
constexpr std::uint64_t by_ordinal = std::uint64_t{1} << 63;
constexpr std::size_t most_imports = 100'000;

// Empty for x86-64.
std::string other_processor(std::uint16_t machine) {
    switch (machine) {
    case 0x8664: return "";
    case 0x014C: return "32-bit x86";
    case 0xAA64: return "64-bit ARM";
    case 0x01C0:
    case 0x01C2:
    case 0x01C4: return "32-bit ARM";
    default: return "processor type " + hex(machine);
    }
}

}  // namespace

void require_x64_program(const std::string& path) {
    BinaryFile file(path);
    FileHeader header{};
    try {
        if (file.starts_with(pe_signature)) header = file.read<FileHeader>(file.read<std::uint32_t>(header_pointer));
    } catch (const Error&) {
        // The message below says so.
    }
    if (header.signature != header_signature) throw Error::usage(path + " is not a Windows program, or is damaged");
    if (header.characteristics & dll_flag)
        throw Error::usage(path + " is a DLL, not a program; to run a driver, give it to --driver");
    if (const std::string processor = other_processor(header.machine); !processor.empty())
        throw Error::usage(
            cat(path, " is built for ", processor, ", and wiad runs only applications for x86-64: use its x64 build"));
}

PeFile::PeFile(const std::string& path) : file_(path) {
    const std::uint64_t start = file_.read<std::uint32_t>(header_pointer);
    const auto header = file_.read<FileHeader>(start);
    if (header.signature != header_signature) throw file_.damaged();
    if (const std::string processor = other_processor(header.machine); !processor.empty())
        throw Error::usage(
            cat(path, " is built for ", processor, ", and wiad runs only DLLs for x86-64: use the driver's x64 build"));
    if (!(header.characteristics & dll_flag))
        throw Error::usage(
            cat(path, " is a Windows program, not a DLL; if it installs the driver, unpack it and name the INF"));
    symbols_ = header.symbols;
    symbol_count_ = header.symbol_count;
    optional_header_ = start + sizeof header;
    for (std::uint64_t index = 0; index < header.section_count; ++index) {
        const Section& section = sections_.emplace_back(
            file_.read<Section>(optional_header_ + header.optional_header_size + index * sizeof(Section)));
        if (section.size > 0) file_.read<char>(std::uint64_t{section.offset} + section.size - 1);
    }
}

std::uint64_t PeFile::offset_of(std::uint64_t address) const {
    for (const Section& section : sections_) {
        if (address >= section.address && address - section.address < section.size)
            return section.offset + (address - section.address);
    }
    throw file_.damaged();
}

std::uint32_t PeFile::table_address(std::uint32_t index) {
    const std::uint64_t count = optional_header_ + table_count_offset;
    return index < file_.read<std::uint32_t>(count) ? file_.read<std::uint32_t>(count + 4 + std::uint64_t{8} * index)
                                                    : 0;
}

bool PeFile::exports(std::string_view name) {
    const std::uint32_t address = table_address(export_table);
    if (address == 0) return false;
    const auto directory = file_.read<ExportDirectory>(offset_of(address));
    for (std::uint64_t index = 0; index < directory.name_count; ++index) {
        if (file_.text(offset_of(file_.read<std::uint32_t>(offset_of(directory.names + 4 * index)))) == name)
            return true;
    }
    return false;
}

std::vector<PeFile::Import> PeFile::imports() {
    std::vector<Import> imports;
    std::size_t total = 0;
    for (std::uint64_t address = table_address(import_table); address != 0; address += sizeof(ImportDescriptor)) {
        const auto descriptor = file_.read<ImportDescriptor>(offset_of(address));
        if (descriptor.name == 0) break;
        Import& import = imports.emplace_back(Import{file_.text(offset_of(descriptor.name))});
        std::uint64_t slot = descriptor.lookup_table != 0 ? descriptor.lookup_table : descriptor.address_table;
        for (; const auto entry = file_.read<std::uint64_t>(offset_of(slot)); slot += sizeof entry) {
            if (++total > most_imports) throw file_.damaged();
            if (entry & by_ordinal)
                import.functions.emplace_back(static_cast<std::uint16_t>(entry));
            else
                import.functions.emplace_back(file_.text(offset_of(entry) + sizeof(std::uint16_t)));
        }
    }
    return imports;
}

std::optional<std::string> PeFile::function_at(std::uint32_t address) {
    const auto place = [&](std::uint64_t index) { return symbols_ + index * sizeof(CoffSymbol); };
    // Seeking to each symbol would take seconds in a large module.
    constexpr std::uint64_t batch = 512;
    for (std::uint64_t index = 0; index < symbol_count_;) {
        const std::uint64_t first = index;
        const std::vector<CoffSymbol> symbols =
            file_.read_array<CoffSymbol>(place(first), std::min(batch, symbol_count_ - first));
        for (; index < first + symbols.size(); index += 1 + symbols[index - first].auxiliary_count) {
            const CoffSymbol& symbol = symbols[index - first];
            if (symbol.type != function_type || symbol.section == 0 || symbol.section > sections_.size()) continue;
            if (sections_[symbol.section - 1].address + symbol.value != address) continue;
            return symbol.short_name[0] != '\0' ? file_.text(place(index)).substr(0, 8)
                                                : file_.text(place(symbol_count_) + symbol.name_offset);
        }
    }
    return std::nullopt;
}

}  // namespace wia
