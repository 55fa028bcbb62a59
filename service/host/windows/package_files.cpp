#include "package_files.hpp"

#include <winternl.h>

#include <algorithm>

#include <wia/text.hpp>

#include "redirect.hpp"
#include "setbacks.hpp"

namespace wia {
namespace {

constexpr auto no_such_name = static_cast<NTSTATUS>(0xC0000034);
constexpr auto no_such_path = static_cast<NTSTATUS>(0xC000003A);
constexpr auto no_such_library = static_cast<NTSTATUS>(0xC0000135);
constexpr std::string_view nt_prefix = R"(\??\)";

// All three are set before the driver runs.
std::vector<std::string> library_folders;
std::string stand_in_for_c;
std::vector<std::string> shown_paths;  // In lower case: the files, and the folders that Wine lacks.

bool is_present(const std::string& path) {
    return GetFileAttributesW(to_wide(path).c_str()) != INVALID_FILE_ATTRIBUTES;
}

void collect_shown_paths(const std::string& folder) {
    WIN32_FIND_DATAW entry;
    const HANDLE search = FindFirstFileW(to_wide(cat(stand_in_for_c, folder, "\\*")).c_str(), &entry);
    for (bool found = search != INVALID_HANDLE_VALUE; found; found = FindNextFileW(search, &entry)) {
        const std::string name = to_utf8(entry.cFileName), path = cat(folder, '\\', name);
        if (name == "." || name == "..") continue;
        if ((entry.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY) && is_present("C:" + path))
            collect_shown_paths(path);
        else
            shown_paths.push_back(lowercase("C:" + path));
    }
    FindClose(search);
}

std::optional<std::string> real_place_of(const std::string& path) {
    const std::string folded = lowercase(path) + '\\';
    const auto holds = [&](const std::string& shown) {
        return folded.starts_with(shown) && folded[shown.size()] == '\\';
    };
    if (std::ranges::none_of(shown_paths, holds)) return std::nullopt;
    return stand_in_for_c + path.substr(2);
}

std::string text_of(const UNICODE_STRING* name) {
    return name ? to_utf8({name->Buffer, name->Length / sizeof(WCHAR)}) : "";
}

UNICODE_STRING counted(std::wstring& text) {
    const auto size = static_cast<USHORT>(text.size() * sizeof(WCHAR));
    return {size, size, text.data()};
}

// Wine's DLLs and the host look for files too. The caller is the first module beyond the hooks and the C library.
bool driver_is_asking() {
    PVOID frames[24];
    bool in_hooks = true;
    for (PVOID frame : std::span(frames).first(CaptureStackBackTrace(0, std::size(frames), frames, nullptr))) {
        PVOID base = nullptr;
        WCHAR file[1024];
        if (!RtlPcToFileHeader(frame, &base)) return false;
        const std::string path =
            lowercase(to_utf8({file, GetModuleFileNameW(static_cast<HMODULE>(base), file, std::size(file))}));
        const std::string name = path.substr(path.rfind('\\') + 1);
        if (name == "wiaservc.dll" && in_hooks) continue;
        in_hooks = false;
        constexpr std::string_view layers[] = {"ntdll", "kernel", "msvc", "ucrtbase"};
        if (!path.starts_with("c:")) return name != "wiaservc.dll";
        if (std::ranges::none_of(layers, [&](std::string_view layer) { return name.starts_with(layer); })) return false;
    }
    return false;
}

void note_if_asked_for(const std::string& name) {
    const DWORD error = GetLastError();
    if (driver_is_asking()) note_missing_file(name);
    SetLastError(error);
}

template <class Call>
NTSTATUS with_real_place(OBJECT_ATTRIBUTES* object, bool is_opening, Call call) {
    const std::string name = object && !object->RootDirectory ? text_of(object->ObjectName) : "";
    if (!name.starts_with(nt_prefix) || name.substr(nt_prefix.size()).find(':') != 1) return call(object);
    const std::string path = name.substr(nt_prefix.size());
    std::wstring place = to_wide(cat(nt_prefix, real_place_of(path).value_or("")));
    UNICODE_STRING place_name = counted(place);
    OBJECT_ATTRIBUTES moved = *object;
    if (place.size() > nt_prefix.size()) moved.ObjectName = &place_name;
    const NTSTATUS status = call(&moved);
    if (is_opening && (status == no_such_name || status == no_such_path)) note_if_asked_for(path);
    return status;
}

NTSTATUS NTAPI create_shown(HANDLE* handle, ACCESS_MASK access, OBJECT_ATTRIBUTES* object, IO_STATUS_BLOCK* status,
                            LARGE_INTEGER* size, ULONG attributes, ULONG sharing, ULONG disposition, ULONG options,
                            PVOID extended, ULONG extended_size) {
    return with_real_place(object, true, [&](OBJECT_ATTRIBUTES* real) {
        return original<create_shown>(handle, access, real, status, size, attributes, sharing, disposition, options,
                                      extended, extended_size);
    });
}

NTSTATUS NTAPI open_shown(HANDLE* handle, ACCESS_MASK access, OBJECT_ATTRIBUTES* object, IO_STATUS_BLOCK* status,
                          ULONG sharing, ULONG options) {
    return with_real_place(object, false, [&](OBJECT_ATTRIBUTES* real) {
        return original<open_shown>(handle, access, real, status, sharing, options);
    });
}

template <class Facts>
NTSTATUS NTAPI query_shown(OBJECT_ATTRIBUTES* object, Facts* facts) {
    return with_real_place(object, false,
                           [&](OBJECT_ATTRIBUTES* real) { return original<query_shown<Facts>>(real, facts); });
}

std::optional<std::string> real_place_of_library(std::string name) {
    const std::size_t file = name.find_last_of("\\/") + 1;
    if (name.find('.', file) == std::string::npos) name += ".dll";
    if (file == 0) return GetModuleHandleW(to_wide(name).c_str()) ? std::nullopt : package_library(name);
    WCHAR whole[1024];
    const DWORD length = GetFullPathNameW(to_wide(name).c_str(), std::size(whole), whole, nullptr);
    return length < std::size(whole) ? real_place_of(to_utf8({whole, length})) : std::nullopt;
}

// The loader opens its files without going through ntdll's exports. The meaning of the first two has changed between
// versions of Wine.
NTSTATUS NTAPI load_shown(ULONG_PTR search_path, ULONG_PTR flags, UNICODE_STRING* name, HMODULE* module) {
    const DWORD error = GetLastError();
    std::wstring place = to_wide(real_place_of_library(text_of(name)).value_or(""));
    SetLastError(error);
    UNICODE_STRING place_name = counted(place);
    const NTSTATUS status = original<load_shown>(search_path, flags, place.empty() ? name : &place_name, module);
    if (status == no_such_library)
        note_if_asked_for(place.empty() ? text_of(name) : "a DLL that " + text_of(name) + " imports");
    return status;
}

}  // namespace

std::optional<std::string> package_library(std::string_view name) {
    for (const std::string& folder : library_folders) {
        if (std::string path = cat(folder, '\\', name); is_present(path)) return path;
    }
    return std::nullopt;
}

void show_package_files(const Installation& installation) {
    library_folders = installation.library_folders;
    stand_in_for_c = installation.drive_c;
    if (!stand_in_for_c.empty()) collect_shown_paths("");
    // For what those DLLs import in turn.
    if (!library_folders.empty()) SetDllDirectoryW(to_wide(library_folders.front()).c_str());
    std::wstring search(32767, L'\0');
    search.resize(GetEnvironmentVariableW(L"PATH", search.data(), static_cast<DWORD>(search.size())));
    SetEnvironmentVariableW(L"PATH", (search + to_wide(';' + join(library_folders, ";"))).c_str());
    try {
        const HMODULE ntdll = GetModuleHandleW(L"ntdll.dll");
        redirect<create_shown>(ntdll, "NtCreateFile");
        redirect<open_shown>(ntdll, "NtOpenFile");
        redirect<query_shown<FILE_BASIC_INFORMATION>>(ntdll, "NtQueryAttributesFile");
        redirect<query_shown<FILE_NETWORK_OPEN_INFORMATION>>(ntdll, "NtQueryFullAttributesFile");
        redirect<load_shown>(ntdll, "LdrLoadDll");
    } catch (const Error& error) {
        if (!shown_paths.empty())
            throw Error::usage(cat("this Wine cannot show a package's files on C:, because ", error.what()));
    }
}

}  // namespace wia
