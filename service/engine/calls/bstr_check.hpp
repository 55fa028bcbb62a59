#pragma once

#include <cwchar>

#include "call_log.hpp"
#include "com.hpp"

namespace wia {

// Whether a length that can be this string's lies before it. A plain string has whatever the linker put there.
[[gnu::no_sanitize_address]] inline bool has_length_prefix(const wchar_t* text) {
    constexpr std::size_t page_bytes = 4096;
    constexpr std::size_t most_slack = 1 << 16;
    const auto address = reinterpret_cast<std::uintptr_t>(text);
    if (address % page_bytes < sizeof(UINT) || address % sizeof(UINT) != 0) return false;
    const std::size_t stated = *(reinterpret_cast<const volatile UINT*>(text) - 1);
    const std::size_t actual = std::wcslen(text) * sizeof(wchar_t);
    return stated >= actual && stated - actual < most_slack;
}

// Only for the checker, as it reads before the string.
inline void expect_bstr(Rule rule, const wchar_t* text, std::string_view item) {
    if (CallLog::tracing() && text && *text)
        expect(rule, has_length_prefix(text), item, Call::innermost()->name(), " was given the plain string ",
               in_quotes(text_of(text)), " as a BSTR");
}

}  // namespace wia
