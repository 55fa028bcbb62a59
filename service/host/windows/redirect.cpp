#include "redirect.hpp"

#include <winternl.h>

#include <algorithm>
#include <array>
#include <cstring>
#include <span>

#include <wia/error.hpp>

#include "exported.hpp"

namespace wia {
namespace {

constexpr std::size_t page_size = 4096;

template <class Target>
Target* at(HMODULE module, std::size_t offset) {
    return reinterpret_cast<Target*>(reinterpret_cast<BYTE*>(module) + offset);
}

IMAGE_NT_HEADERS& headers_of(HMODULE module) {
    return *at<IMAGE_NT_HEADERS>(module, at<IMAGE_DOS_HEADER>(module, 0)->e_lfanew);
}

// Null if the module has none.
template <class Table>
Table* table_of(HMODULE module, int directory) {
    const DWORD offset = headers_of(module).OptionalHeader.DataDirectory[directory].VirtualAddress;
    return offset == 0 ? nullptr : at<Table>(module, offset);
}

template <class Plain>
void overwrite(Plain& place, const Plain& value, bool executable = false) {
    DWORD protection = 0;
    if (!VirtualProtect(&place, sizeof place, PAGE_EXECUTE_READWRITE, &protection))
        throw Error(E_FAIL, "the tables of Wine's DLLs cannot be written to");
    place = value;
    VirtualProtect(&place, sizeof place, executable ? PAGE_EXECUTE_READ : protection, &protection);
}

// An export is an offset of 32 bits, so the jump to our code lies in the unused end of the module's first page.
DWORD add_jump(HMODULE module, FARPROC target) {
    using Slot = std::array<BYTE, 16>;
    IMAGE_NT_HEADERS& headers = headers_of(module);
    const auto* used = reinterpret_cast<BYTE*>(IMAGE_FIRST_SECTION(&headers) + headers.FileHeader.NumberOfSections);
    Slot jump{0xFF, 0x25};
    std::memcpy(&jump[6], &target, sizeof target);
    for (DWORD offset = page_size - sizeof(Slot); at<BYTE>(module, offset) >= used; offset -= DWORD{sizeof(Slot)}) {
        if (*at<Slot>(module, offset) != Slot{}) continue;
        overwrite(*at<Slot>(module, offset), jump, true);
        return offset;
    }
    throw Error(E_FAIL, "the headers of Wine's DLLs have no room left");
}

}  // namespace

void redirect_import(HMODULE importer, FARPROC original_function, FARPROC replacement) {
    for (auto* library = table_of<IMAGE_IMPORT_DESCRIPTOR>(importer, IMAGE_DIRECTORY_ENTRY_IMPORT);
         library && library->Name != 0; ++library) {
        for (auto* slot = at<FARPROC>(importer, library->FirstThunk); *slot; ++slot) {
            if (*slot == original_function) overwrite(*slot, replacement);
        }
    }
}

FARPROC redirect_export(HMODULE module, const char* name, FARPROC replacement) {
    const FARPROC replaced = GetProcAddress(module, name);
    if (!replaced) return nullptr;
    const auto& exports = *table_of<IMAGE_EXPORT_DIRECTORY>(module, IMAGE_DIRECTORY_ENTRY_EXPORT);
    const std::span names(at<DWORD>(module, exports.AddressOfNames), exports.NumberOfNames);
    const auto found =
        std::ranges::find_if(names, [&](DWORD one) { return !std::strcmp(at<char>(module, one), name); });
    const WORD ordinal = at<WORD>(module, exports.AddressOfNameOrdinals)[found - names.begin()];
    overwrite(at<DWORD>(module, exports.AddressOfFunctions)[ordinal], add_jump(module, replacement));
    // Imports get the jump too, so that a second hook of this function finds them.
    const FARPROC jump = GetProcAddress(module, name);

    const LIST_ENTRY& loaded =
        exported<PEB * NTAPI()>(L"ntdll.dll", "RtlGetCurrentPeb")()->Ldr->InMemoryOrderModuleList;
    for (LIST_ENTRY* link = loaded.Flink; link != &loaded; link = link->Flink) {
        const auto* entry = CONTAINING_RECORD(link, LDR_DATA_TABLE_ENTRY, InMemoryOrderLinks);
        redirect_import(static_cast<HMODULE>(entry->DllBase), replaced, jump);
    }
    return replaced;
}

}  // namespace wia
