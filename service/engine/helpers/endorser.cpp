#include "endorser.hpp"

#include <algorithm>

#include "item_access.hpp"

namespace wia {

std::wstring expand_endorser_string(std::wstring_view text, std::vector<EndorserToken> tokens, const SYSTEMTIME& now,
                                    ULONG page_count) {
    const auto two_digits = [](WORD number) { return std::to_wstring(100 + number % 100).substr(1); };
    const std::wstring year = std::to_wstring(now.wYear);
    tokens.insert(tokens.end(), {
                                    {L"$DATE$", year + L'/' + two_digits(now.wMonth) + L'/' + two_digits(now.wDay)},
                                    {L"$TIME$", two_digits(now.wHour) + L':' + two_digits(now.wMinute) + L':' +
                                                    two_digits(now.wSecond)},
                                    {L"$PAGE_COUNT$", std::to_wstring(page_count)},
                                    {L"$DAY$", two_digits(now.wDay)},
                                    {L"$MONTH$", two_digits(now.wMonth)},
                                    {L"$YEAR$", year},
                                });
    std::wstring expanded;
    while (!text.empty()) {
        const auto token = std::find_if(tokens.begin(), tokens.end(), [&](const EndorserToken& one) {
            return !one.name.empty() && text.starts_with(one.name);
        });
        expanded += token == tokens.end() ? text.substr(0, 1) : token->value;
        text.remove_prefix(token == tokens.end() ? 1 : token->name.size());
    }
    return expanded;
}

}  // namespace wia

HRESULT WINAPI wiasParseEndorserString(BYTE* context, LONG, WIAS_ENDORSER_INFO* info, BSTR* output) {
    using namespace wia;
    return serve("wiasParseEndorserString", [&](Call& call) {
        BSTR& buffer = required(output, "pOutputString");
        std::vector<EndorserToken> tokens;
        for (const auto& token : required_array(info ? info->pEndorserValues : nullptr,
                                                info ? info->ulNumEndorserValues : 0, "pEndorserValues")) {
            tokens.push_back({&required(token.wszTokenName, "wszTokenName"), token.wszValue ? token.wszValue : L""});
        }
        SYSTEMTIME now;
        GetLocalTime(&now);
        const ItemAccess item(context, call);
        const std::wstring text =
            expand_endorser_string(to_wide(item->properties().at(WIA_DPS_ENDORSER_STRING).value.text()), tokens, now,
                                   info ? info->ulPageCount : 0);
        call.note("text", text.c_str());
        if (!buffer) {
            buffer = make_bstr(to_utf8(text)).release();
            return S_OK;
        }
        if (SysStringLen(buffer) < text.size()) return HRESULT_FROM_WIN32(ERROR_INSUFFICIENT_BUFFER);
        buffer[text.copy(buffer, text.size())] = L'\0';
        return S_OK;
    });
}
