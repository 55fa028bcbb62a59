#include "function_names.hpp"

#include <cxxabi.h>
#include <dbghelp.h>

#include "exported.hpp"
#include "pe_file.hpp"

namespace wia {
namespace {

// From a PDB beside the DLL, or from its exports. Loading dbghelp takes time, so only a crash does it.
std::optional<std::string> name_from_dbghelp(DWORD64 start, const std::wstring& module, DWORD64 base) {
    const auto initialize = exported<decltype(SymInitializeW)>(L"dbghelp.dll", "SymInitializeW");
    const auto load = exported<decltype(SymLoadModuleExW)>(L"dbghelp.dll", "SymLoadModuleExW");
    const auto find = exported<decltype(SymFromAddr)>(L"dbghelp.dll", "SymFromAddr");
    if (!initialize || !load || !find) return std::nullopt;
    const HANDLE process = GetCurrentProcess();
    initialize(process, module.substr(0, module.rfind(L'\\')).c_str(), FALSE);
    load(process, nullptr, module.c_str(), nullptr, base, 0, nullptr, 0);
    SYMBOL_INFO_PACKAGE symbol{};
    symbol.si.SizeOfStruct = sizeof symbol.si;
    symbol.si.MaxNameLen = MAX_SYM_NAME;
    DWORD64 distance = 0;
    if (!find(process, start, &distance, &symbol.si) || distance != 0) return std::nullopt;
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

void name_from_files(const CodeModule& module, DWORD64 start, ReportLine& line) {
    line << function_name(start, std::wstring(module.path), module.base);
}

void name_from_exports(const CodeModule& module, DWORD64 start, ReportLine& line) {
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
