#include "function_names.hpp"

#include <cxxabi.h>
#include <dbghelp.h>

#include <algorithm>

#include "exported.hpp"
#include "pe_file.hpp"

namespace wia {
namespace {

// Null if dbghelp lacks the function. Loading dbghelp takes time, so only a crash does it.
template <class Function>
Function* dbghelp_for(const std::wstring& module, DWORD64 base, const char* name) {
    const auto initialize = exported<decltype(SymInitializeW)>(L"dbghelp.dll", "SymInitializeW");
    const auto load = exported<decltype(SymLoadModuleExW)>(L"dbghelp.dll", "SymLoadModuleExW");
    const auto search = exported<decltype(SymSetSearchPathW)>(L"dbghelp.dll", "SymSetSearchPathW");
    const auto set_options = exported<decltype(SymSetOptions)>(L"dbghelp.dll", "SymSetOptions");
    if (!initialize || !load || !search || !set_options) return nullptr;
    set_options(SYMOPT_UNDNAME | SYMOPT_LOAD_LINES);
    const std::wstring folder = module.substr(0, module.rfind(L'\\'));
    initialize(GetCurrentProcess(), folder.c_str(), FALSE);
    search(GetCurrentProcess(), folder.c_str());
    load(GetCurrentProcess(), nullptr, module.c_str(), nullptr, base, 0, nullptr, 0);
    return exported<Function>(L"dbghelp.dll", name);
}

// From a PDB beside the DLL; the daemon reads DWARF.
std::string source_line(DWORD64 address, const std::wstring& module, DWORD64 base) {
    if (GetFileAttributesW((module.substr(0, module.rfind(L'.')) + L".pdb").c_str()) == INVALID_FILE_ATTRIBUTES)
        return "";
    const auto find = dbghelp_for<decltype(SymGetLineFromAddrW64)>(module, base, "SymGetLineFromAddrW64");
    IMAGEHLP_LINEW64 line{sizeof line};
    DWORD distance = 0;
    if (!find || !find(GetCurrentProcess(), address, &distance, &line) || line.LineNumber == 0) return "";
    std::string file = to_utf8(line.FileName);
    if (file.starts_with("Z:\\")) std::ranges::replace(file.erase(0, 2), '\\', '/');
    return cat(" (", file, ':', line.LineNumber, ')');
}

// From a PDB beside the DLL, or from its exports.
std::optional<std::string> name_from_dbghelp(DWORD64 start, const std::wstring& module, DWORD64 base) {
    const auto find = dbghelp_for<decltype(SymFromAddr)>(module, base, "SymFromAddr");
    if (!find) return std::nullopt;
    SYMBOL_INFO_PACKAGE symbol{};
    symbol.si.SizeOfStruct = sizeof symbol.si;
    symbol.si.MaxNameLen = MAX_SYM_NAME;
    DWORD64 distance = 0;
    if (!find(GetCurrentProcess(), start, &distance, &symbol.si) || distance != 0) return std::nullopt;
    return static_cast<const char*>(symbol.si.Name);
}

std::string function_name(DWORD64 start, const std::wstring& module, DWORD64 base) {
    std::optional<std::string> name;
    try {
        name = PeFile(to_utf8(module)).function_at(static_cast<std::uint32_t>(start - base));
    } catch (const Error&) {
        return "?";
    }
    if (!name) name = name_from_dbghelp(start, module, base);
    if (!name) return "?";
    const char* readable =
        name->starts_with("_Z") ? abi::__cxa_demangle(name->c_str(), nullptr, nullptr, nullptr) : nullptr;
    return std::string(readable ? readable : *name).substr(0, 200);
}

template <class Record>
const Record* at_offset(const CodeModule& module, DWORD64 offset) {
    return reinterpret_cast<const Record*>(module.base + offset);
}

}  // namespace

void name_from_files(const CodeModule& module, DWORD64 start, DWORD64 address, ReportLine& line) {
    const std::wstring path(module.path);
    line << function_name(start, path, module.base) << source_line(address, path, module.base);
}

void name_from_exports(const CodeModule& module, DWORD64 start, DWORD64, ReportLine& line) {
    const auto* headers = at_offset<IMAGE_NT_HEADERS>(module, at_offset<IMAGE_DOS_HEADER>(module, 0)->e_lfanew);
    const DWORD table = headers->OptionalHeader.DataDirectory[IMAGE_DIRECTORY_ENTRY_EXPORT].VirtualAddress;
    const auto* exports = at_offset<IMAGE_EXPORT_DIRECTORY>(module, table);
    for (DWORD index = 0; table != 0 && index < exports->NumberOfNames; ++index) {
        const WORD ordinal = at_offset<WORD>(module, exports->AddressOfNameOrdinals)[index];
        if (module.base + at_offset<DWORD>(module, exports->AddressOfFunctions)[ordinal] != start) continue;
        line << at_offset<char>(module, at_offset<DWORD>(module, exports->AddressOfNames)[index]);
        return;
    }
    line << "?";
}

}  // namespace wia
