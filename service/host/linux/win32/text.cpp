// Formatting by the rules of Visual C++, bounded strings, and conversion between the two widths.
#include "handles.hpp"

#include <strsafe.h>

#include <algorithm>
#include <clocale>
#include <cstdio>

#include <wia/text.hpp>

namespace {

bool take(std::string_view& text, std::string_view prefix) {
    if (!text.starts_with(prefix)) return false;
    text.remove_prefix(prefix.size());
    return true;
}

// Rewrites the size and type of one conversion for glibc's wide printf.
std::string translate_conversion(std::string_view& format, bool wide_function) {
    std::string size;
    bool wide = wide_function;
    bool width_given = true;
    if (take(format, "I64") || take(format, "ll")) {
        size = "ll";
    } else if (take(format, "I32") || take(format, "l") || take(format, "w")) {
        wide = true;
    } else if (take(format, "I") || take(format, "z")) {
        size = "z";
    } else if (take(format, "h")) {
        size = "h";
        wide = false;
    } else {
        width_given = false;
    }
    if (format.empty()) return "%";
    const char type = format.front();
    format.remove_prefix(1);
    if (type == 'S' || type == 'C') wide = width_given ? wide : !wide_function;
    if (type == 's' || type == 'S') return wide ? "ls" : "s";
    if (type == 'c' || type == 'C') return wide ? "lc" : "c";
    return size + type;
}

std::wstring format_wide(std::string_view format, bool wide_function, va_list arguments) {
    std::string translated;
    while (!format.empty()) {
        const bool conversion = format.front() == '%';
        const std::size_t length =
            conversion ? std::min(format.find_first_not_of("-+ #0123456789.*", 1), format.size()) : 1;
        translated += format.substr(0, length);
        format.remove_prefix(length);
        if (conversion) translated += translate_conversion(format, wide_function);
    }
    // Narrow arguments are UTF-8, whatever the process's locale is.
    static const locale_t utf8 = newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr);
    const locale_t previous = uselocale(utf8);
    wchar_t* buffer = nullptr;
    std::size_t length = 0;
    std::wstring text;
    if (FILE* stream = open_wmemstream(&buffer, &length)) {
        std::vfwprintf(stream, wia::to_wide(translated).c_str(), arguments);
        std::fclose(stream);
        text.assign(buffer, length);
        std::free(buffer);
    }
    uselocale(previous);
    return text;
}

std::string formatted(LPCSTR format, va_list arguments) { return wia::to_utf8(format_wide(format, false, arguments)); }
std::wstring formatted(LPCWSTR format, va_list arguments) { return format_wide(wia::to_utf8(format), true, arguments); }

template <class Character>
int print(Character* buffer, size_t size, const Character* format, va_list arguments) {
    const auto text = formatted(format, arguments);
    std::copy_n(text.c_str(), std::min(size, text.size() + 1), buffer);
    return text.size() <= size || !buffer ? static_cast<int>(text.size()) : -1;
}

template <class Character>
HRESULT copy_bounded(Character* buffer, size_t size, const Character* text) {
    if (!buffer || !text || size == 0 || size > STRSAFE_MAX_CCH) return STRSAFE_E_INVALID_PARAMETER;
    const std::basic_string_view<Character> source(text);
    buffer[source.copy(buffer, size - 1)] = 0;
    return source.size() < size ? S_OK : STRSAFE_E_INSUFFICIENT_BUFFER;
}

template <class Character>
HRESULT measure(const Character* text, size_t size, size_t* length) {
    const size_t found = text ? static_cast<size_t>(std::find(text, text + size, Character{}) - text) : size;
    if (length) *length = found < size ? found : 0;
    return found < size ? S_OK : STRSAFE_E_INVALID_PARAMETER;
}

template <class Character>
HRESULT append_bounded(Character* buffer, size_t size, const Character* text) {
    size_t used = 0;
    const HRESULT result = measure(buffer, size, &used);
    return FAILED(result) ? result : copy_bounded(buffer + used, size - used, text);
}

// A length of -1 takes the terminator along.
template <class Character>
std::basic_string_view<Character> counted(const Character* text, int length) {
    return {text, length < 0 ? std::char_traits<Character>::length(text) + 1 : static_cast<size_t>(length)};
}

template <class Character>
int deliver(const std::basic_string<Character>& text, Character* buffer, int size) {
    const auto length = static_cast<int>(text.size());
    if (size != 0 && length > size) return wia::win32::fail(ERROR_INSUFFICIENT_BUFFER);
    if (size != 0) text.copy(buffer, text.size());
    return length;
}

}  // namespace

#define RETURN_WITH_ARGUMENTS(function)                            \
    va_list arguments;                                             \
    va_start(arguments, format);                                   \
    const auto result = function(buffer, size, format, arguments); \
    va_end(arguments);                                             \
    return result

int _vsnprintf(char* buffer, size_t size, const char* format, va_list arguments) {
    return print(buffer, size, format, arguments);
}
int _vsnwprintf(wchar_t* buffer, size_t size, const wchar_t* format, va_list arguments) {
    return print(buffer, size, format, arguments);
}
int _snprintf(char* buffer, size_t size, const char* format, ...) { RETURN_WITH_ARGUMENTS(print); }
int _snwprintf(wchar_t* buffer, size_t size, const wchar_t* format, ...) { RETURN_WITH_ARGUMENTS(print); }

HRESULT StringCchCopyA(LPSTR buffer, size_t size, LPCSTR text) { return copy_bounded(buffer, size, text); }
HRESULT StringCchCopyW(LPWSTR buffer, size_t size, LPCWSTR text) { return copy_bounded(buffer, size, text); }
HRESULT StringCchCatA(LPSTR buffer, size_t size, LPCSTR text) { return append_bounded(buffer, size, text); }
HRESULT StringCchCatW(LPWSTR buffer, size_t size, LPCWSTR text) { return append_bounded(buffer, size, text); }
HRESULT StringCchLengthA(LPCSTR text, size_t size, size_t* length) { return measure(text, size, length); }
HRESULT StringCchLengthW(LPCWSTR text, size_t size, size_t* length) { return measure(text, size, length); }
HRESULT StringCchVPrintfA(LPSTR buffer, size_t size, LPCSTR format, va_list arguments) {
    return copy_bounded(buffer, size, formatted(format, arguments).c_str());
}
HRESULT StringCchVPrintfW(LPWSTR buffer, size_t size, LPCWSTR format, va_list arguments) {
    return copy_bounded(buffer, size, formatted(format, arguments).c_str());
}
HRESULT StringCchPrintfA(LPSTR buffer, size_t size, LPCSTR format, ...) { RETURN_WITH_ARGUMENTS(StringCchVPrintfA); }
HRESULT StringCchPrintfW(LPWSTR buffer, size_t size, LPCWSTR format, ...) { RETURN_WITH_ARGUMENTS(StringCchVPrintfW); }

int MultiByteToWideChar(UINT, DWORD, LPCSTR text, int length, LPWSTR buffer, int size) {
    return text ? deliver(wia::to_wide(counted(text, length)), buffer, size)
                : wia::win32::fail(ERROR_INVALID_PARAMETER);
}

int WideCharToMultiByte(UINT, DWORD, LPCWSTR text, int length, LPSTR buffer, int size, LPCSTR, LPBOOL replaced) {
    if (replaced) *replaced = FALSE;
    return text ? deliver(wia::to_utf8(counted(text, length)), buffer, size)
                : wia::win32::fail(ERROR_INVALID_PARAMETER);
}
