#include "module_file.hpp"

#include "elf_file.hpp"
#include "pe_file.hpp"

namespace wia {
namespace {

// Clang names no runtime in a module unless it is asked to, and GCC's serves it too.
std::vector<std::string> sanitizer_runtimes(const ElfFile& library, bool address) {
    const bool undefined = !library.name_starting("__ubsan_handle_").empty();
    if (!address && !undefined) return {};
    if (const std::string own = library.name_starting("libclang_rt."); !own.empty()) return {own};
    std::vector<std::string> runtimes;
    const std::string named = library.name_starting("libasan.so");
    if (address) runtimes.push_back(named.empty() ? "libasan.so.8" : named);
    if (undefined) runtimes.emplace_back("libubsan.so.1");
    return runtimes;
}

template <class Library>
bool is_microdriver(Library& library) {
    return library.exports("MicroEntry") && !library.exports("DllGetClassObject");
}

}  // namespace

ModuleFile inspect_module(const std::filesystem::path& file) {
    BinaryFile binary(file);
    if (binary.starts_with(elf_signature)) {
        const ElfFile library(binary);
        const bool address = !library.name_starting("__asan_init").empty();
        return {file, HostKind::linux_host, is_microdriver(library), address, sanitizer_runtimes(library, address)};
    }
    if (!binary.starts_with(pe_signature))
        throw Error::usage(
            cat("cannot load ", file.native(), " as a driver: it is not a Linux .so, a Windows .dll or an .inf"));
    PeFile library(file);
    return {file, HostKind::wine, is_microdriver(library)};
}

}  // namespace wia
