// The samples keep text in UTF-8, and widen it where the ABI asks.
#pragma once

#include <memory>
#include <string>
#include <string_view>

#include <wiadef.h>

namespace drivers {

struct FreeBstr {
    void operator()(BSTR text) const { SysFreeString(text); }
};
using Bstr = std::unique_ptr<OLECHAR, FreeBstr>;

std::wstring widen(std::string_view text);
std::string narrow(std::wstring_view text);
Bstr make_bstr(std::string_view text);
bool equal_ignoring_case(std::string_view a, std::string_view b);

}  // namespace drivers
