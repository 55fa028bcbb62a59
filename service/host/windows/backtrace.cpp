#include "backtrace.hpp"

#include <winternl.h>

#include <algorithm>
#include <charconv>

#include "exported.hpp"

namespace wia {
namespace {

constexpr int most_frames = 32;

// Unlike GetModuleHandleExW, this does not take the loader lock.
using FindModule = NTSTATUS NTAPI(const void* address, LDR_DATA_TABLE_ENTRY** module);
FindModule* find_module = nullptr;

void add_details(const EXCEPTION_RECORD& record, ReportLine& line) {
    const ULONG_PTR* facts = record.ExceptionInformation;
    if (record.ExceptionCode == EXCEPTION_ACCESS_VIOLATION) {
        line << (facts[0] == EXCEPTION_READ_FAULT    ? " reading "
                 : facts[0] == EXCEPTION_WRITE_FAULT ? " writing "
                                                     : " executing ");
        line.hex(facts[1]);
    } else if (record.ExceptionCode == wine_stub_called) {
        if (IS_INTRESOURCE(facts[1]))
            (line << ": ordinal ").decimal(facts[1]);
        else
            line << ": " << reinterpret_cast<const char*>(facts[1]);
        line << " of " << reinterpret_cast<const char*>(facts[0]);
    } else if (record.ExceptionCode != abort_called) {
        (line << " (").hex(record.ExceptionCode) << ")";
    }
}

void add_place(DWORD64 address, const RUNTIME_FUNCTION* function, FunctionNamer name, ReportLine& line) {
    LDR_DATA_TABLE_ENTRY* entry = nullptr;
    if (!find_module || find_module(reinterpret_cast<const void*>(address), &entry) != 0) {
        (line << "? at ").hex(address);
        return;
    }
    const CodeModule module{reinterpret_cast<DWORD64>(entry->DllBase),
                            {entry->FullDllName.Buffer, entry->FullDllName.Length / sizeof(WCHAR)}};
    name(module, function ? module.base + function->BeginAddress : address, address, line);
    (line << " at " << module.path.substr(module.path.rfind(L'\\') + 1) << "+").hex(address - module.base);
}

}  // namespace

ReportLine& ReportLine::operator<<(std::string_view text) {
    length_ += text.copy(text_ + length_, sizeof text_ - length_);
    return *this;
}

ReportLine& ReportLine::operator<<(std::wstring_view text) {
    // Given no room, the function would count the bytes that it needs.
    if (length_ < sizeof text_)
        length_ += WideCharToMultiByte(CP_UTF8, 0, text.data(), static_cast<int>(text.size()), text_ + length_,
                                       static_cast<int>(sizeof text_ - length_), nullptr, nullptr);
    return *this;
}

ReportLine& ReportLine::decimal(DWORD64 number) {
    char digits[20];
    return *this << std::string_view(digits, std::to_chars(digits, std::end(digits), number).ptr);
}

ReportLine& ReportLine::hex(DWORD64 number) {
    *this << "0x";
    for (int shift = 60; shift >= 0; shift -= 4) {
        if (shift < 32 || number >> shift != 0)
            *this << std::string_view(&"0123456789ABCDEF"[number >> shift & 0xF], 1);
    }
    return *this;
}

void prepare_backtraces() { find_module = exported<FindModule>(L"ntdll.dll", "LdrFindEntryForAddress"); }

const WindowsFault* fault_of(const EXCEPTION_POINTERS& crash) {
    return std::find_if(std::begin(windows_faults), std::end(windows_faults) - 1,
                        [&](const WindowsFault& fault) { return fault.code == crash.ExceptionRecord->ExceptionCode; });
}

void describe_crash(const EXCEPTION_POINTERS& crash, FunctionNamer name, void (*write_line)(std::string_view)) {
    ReportLine heading;
    add_details(*crash.ExceptionRecord, heading << "wia-host: " << fault_of(crash)->name);
    write_line((heading << ", with this backtrace:").text());
    CONTEXT context = *crash.ContextRecord;
    for (int frame = 0; frame < most_frames && (frame == 0 || context.Rip != 0); ++frame) {
        // All but the first are return addresses, which lie just after their call.
        const DWORD64 address = context.Rip - (frame > 0 ? 1 : 0);
        DWORD64 base = 0;
        RUNTIME_FUNCTION* function = RtlLookupFunctionEntry(address, &base, nullptr);
        ReportLine line;
        add_place(address, function, name, (line << "  #").decimal(frame) << " ");
        write_line(line.text());
        if (function) {
            PVOID handler_data = nullptr;
            DWORD64 establisher = 0;
            RtlVirtualUnwind(UNW_FLAG_NHANDLER, base, context.Rip, function, &context, &handler_data, &establisher,
                             nullptr);
        } else {
            // A function without unwind data has left the stack alone.
            context.Rip = *reinterpret_cast<const DWORD64*>(context.Rsp);
            context.Rsp += sizeof context.Rip;
        }
    }
}

}  // namespace wia
