/* ATL's CString. Like ATL's, it is one pointer to its characters. */
#pragma once

#include <atlbase.h>
#include <stdarg.h>
#include <stdio.h>

EXTERN_C IMAGE_DOS_HEADER __ImageBase;

namespace ATL {
namespace detail {

inline int print(char* to, size_t room, const char* format, va_list values) {
    return to ? _vsnprintf(to, room, format, values) : _vscprintf(format, values);
}
inline int print(wchar_t* to, size_t room, const wchar_t* format, va_list values) {
    return to ? _vsnwprintf(to, room, format, values) : _vscwprintf(format, values);
}
inline void set_case(char* text, DWORD count, bool upper) { (upper ? CharUpperBuffA : CharLowerBuffA)(text, count); }
inline void set_case(wchar_t* text, DWORD count, bool upper) { (upper ? CharUpperBuffW : CharLowerBuffW)(text, count); }
inline int compare(const char* a, const char* b) { return strcmp(a, b); }
inline int compare(const wchar_t* a, const wchar_t* b) { return wcscmp(a, b); }

template <class Char>
struct OtherWidth {
    using Type = char;
};
template <>
struct OtherWidth<char> {
    using Type = wchar_t;
};

}  // namespace detail

template <class Char>
class BasicText {
    using Other = typename detail::OtherWidth<Char>::Type;

public:
    using XCHAR = Char;
    using PXSTR = Char*;
    using PCXSTR = const Char*;

    BasicText() { text_ = allocate(0); }
    BasicText(const BasicText& other) : BasicText(other.text_, other.GetLength()) {}
    BasicText(const BasicText<Other>& other) : BasicText(other.GetString(), other.GetLength()) {}
    BasicText(const Char* text) : BasicText() { assign_or_load(text); }
    BasicText(const Other* text) : BasicText() { assign_or_load(text); }
    BasicText(const Char* text, int count) : BasicText() { splice(0, 0, text, count); }
    BasicText(const Other* text, int count) : BasicText() { splice(0, 0, text, count); }
    BasicText(char letter, int count = 1) : BasicText() {
        while (count-- > 0) splice(GetLength(), 0, &letter, 1);
    }
    BasicText(wchar_t letter, int count = 1) : BasicText() {
        while (count-- > 0) splice(GetLength(), 0, &letter, 1);
    }
    ~BasicText() { free(&sizes()); }

    BasicText& operator=(const BasicText& other) { return SetString(other.text_, other.GetLength()), *this; }
    BasicText& operator=(const BasicText<Other>& other) { return *this = BasicText(other); }
    BasicText& operator=(const Char* text) { return *this = BasicText(text); }
    BasicText& operator=(const Other* text) { return *this = BasicText(text); }
    BasicText& operator=(Char letter) { return *this = BasicText(letter); }
    template <class Text>
    BasicText& operator+=(const Text& text) {
        return Append(BasicText(text)), *this;
    }

    operator const Char*() const { return text_; }
    const Char* GetString() const { return text_; }
    int GetLength() const { return sizes().length; }
    int GetAllocLength() const { return sizes().room; }
    bool IsEmpty() const { return GetLength() == 0; }
    Char GetAt(int index) const { return text_[checked(index, GetLength())]; }
    void SetAt(int index, Char letter) { text_[checked(index, GetLength() - 1)] = letter; }

    void Empty() { Truncate(0); }
    void Truncate(int length) { text_[sizes().length = checked(length, sizes().room)] = 0; }
    void SetString(const Char* text) { SetString(text, detail::length_of(text)); }
    void SetString(const Char* text, int count) { splice(0, GetLength(), text, count); }
    void Append(const BasicText& other) { Append(other.text_, other.GetLength()); }
    void Append(const Char* text, int count) { splice(GetLength(), 0, text, count); }
    void AppendChar(Char letter) { Append(&letter, 1); }
    int Insert(int index, const BasicText& other) { return splice(within(index), 0, other.text_, other.GetLength()); }
    int Delete(int index, int count = 1) { return splice(within(index), Mid(index, count).GetLength(), text_, 0); }

    Char* GetBuffer(int room = 0) {
        if (room <= sizes().room) return text_;
        Char* larger = allocate(room);
        const int length = GetLength();
        memcpy(larger, text_, sizeof(Char) * static_cast<size_t>(sizes().room));
        free(&sizes());
        text_ = larger;
        sizes().length = length;
        return text_;
    }
    void Preallocate(int room) { GetBuffer(room); }
    Char* GetBufferSetLength(int length) { return GetBuffer(length), Truncate(length), text_; }
    void ReleaseBuffer(int length = -1) { Truncate(length < 0 ? detail::length_of(text_) : length); }
    void ReleaseBufferSetLength(int length) { Truncate(length); }

    BasicText Mid(int first, int count = 0x7FFFFFFF) const {
        const int rest = GetLength() - within(first);
        return BasicText(text_ + within(first), count < 0 ? 0 : count < rest ? count : rest);
    }
    BasicText Left(int count) const { return Mid(0, count); }
    BasicText Right(int count) const { return Mid(GetLength() - within(count)); }
    BasicText SpanIncluding(const Char* set) const { return Left(span(0, set, true)); }
    BasicText SpanExcluding(const Char* set) const { return Left(span(0, set, false)); }
    BasicText Tokenize(const Char* separators, int& start) const {
        const int first = span(within(checked(start, 0x7FFFFFFF)), separators, true),
                  end = span(first, separators, false);
        start = first < GetLength() ? end + 1 : -1;
        return Mid(first, end - first);
    }

    int Compare(const Char* other) const { return detail::compare(text_, BasicText(other).text_); }
    int CompareNoCase(const Char* other) const {
        return BasicText(*this).MakeLower().Compare(BasicText(other).MakeLower());
    }
    int Find(const BasicText& part, int start = 0) const {
        const size_t size = sizeof(Char) * static_cast<size_t>(part.GetLength());
        for (int at = start; start >= 0 && at + part.GetLength() <= GetLength(); ++at) {
            if (memcmp(text_ + at, part.text_, size) == 0) return at;
        }
        return -1;
    }
    int FindOneOf(const Char* set) const { return span(0, set, false) < GetLength() ? span(0, set, false) : -1; }
    int ReverseFind(Char letter) const {
        int at = GetLength() - 1;
        while (at >= 0 && text_[at] != letter) --at;
        return at;
    }
    int Replace(const BasicText& old, const BasicText& fresh) {
        int count = 0;
        for (int at = 0; !old.IsEmpty() && (at = Find(old, at)) >= 0; at += fresh.GetLength(), ++count)
            splice(at, old.GetLength(), fresh.text_, fresh.GetLength());
        return count;
    }
    int Remove(Char letter) { return Replace(letter, BasicText()); }

    BasicText& MakeUpper() { return detail::set_case(text_, static_cast<DWORD>(GetLength()), true), *this; }
    BasicText& MakeLower() { return detail::set_case(text_, static_cast<DWORD>(GetLength()), false), *this; }
    BasicText& MakeReverse() {
        const BasicText old(*this);
        for (int at = 0; at < GetLength(); ++at) text_[at] = old.text_[GetLength() - 1 - at];
        return *this;
    }
    BasicText& TrimLeft(const BasicText& set = " \t\r\n\v\f") { return Delete(0, span(0, set, true)), *this; }
    BasicText& TrimRight(const BasicText& set = " \t\r\n\v\f") { return MakeReverse().TrimLeft(set).MakeReverse(); }
    BasicText& Trim(const BasicText& set = " \t\r\n\v\f") { return TrimLeft(set).TrimRight(set); }

    void FormatV(const Char* format, va_list values) {
        const int length = checked(detail::print(NULL, 0, format, values), 0x7FFFFFFF);
        BasicText result;
        detail::print(result.GetBufferSetLength(length), static_cast<size_t>(length) + 1, format, values);
        *this = result;
    }
    void AppendFormatV(const Char* format, va_list values) {
        BasicText more;
        more.FormatV(format, values);
        Append(more);
    }
    /* Only Visual C++ passes an object through "...", so these take the characters out first. */
    template <class... Values>
    void Format(const Char* format, const Values&... values) {
        format_plain(format, plain(values, 0)...);
    }
    template <class... Values>
    void Format(UINT id, const Values&... values) {
        Format(BasicText(MAKEINTRESOURCEW(id)).text_, values...);
    }
    template <class... Values>
    void AppendFormat(const Char* format, const Values&... values) {
        BasicText more;
        more.Format(format, values...);
        Append(more);
    }

    BOOL LoadString(HINSTANCE module, UINT id) {
        CComBSTR text;
        if (!text.LoadString(module, id)) return FALSE;
        return splice(0, GetLength(), text.m_str, static_cast<int>(text.Length())), TRUE;
    }
    BOOL LoadString(UINT id) { return LoadString(reinterpret_cast<HINSTANCE>(&__ImageBase), id); }
    BSTR AllocSysString() const {
        const BasicText<wchar_t> wide(*this);
        return SysAllocStringLen(wide, static_cast<UINT>(wide.GetLength()));
    }
    BSTR SetSysString(BSTR* text) const { return SysFreeString(*text), *text = AllocSysString(); }

/* Each pair of types has its own, or the built-in operators for pointers would fit as well. */
#define WIA_TEXT_OPERATOR(Result, sign, result)                                                     \
    friend Result operator sign(const BasicText& a, const BasicText& b) { return result; }          \
    friend Result operator sign(const BasicText& a, const Char* b) { return a sign BasicText(b); }  \
    friend Result operator sign(const Char* a, const BasicText& b) { return BasicText(a) sign b; }  \
    friend Result operator sign(const BasicText& a, const Other* b) { return a sign BasicText(b); } \
    friend Result operator sign(const Other* a, const BasicText& b) { return BasicText(a) sign b; } \
    friend Result operator sign(const BasicText& a, char b) { return a sign BasicText(b); }         \
    friend Result operator sign(const BasicText& a, wchar_t b) { return a sign BasicText(b); }      \
    friend Result operator sign(Char a, const BasicText& b) { return BasicText(a) sign b; }
    WIA_TEXT_OPERATOR(BasicText, +, BasicText(a) += b)
    WIA_TEXT_OPERATOR(bool, ==, a.Compare(b) == 0)
    WIA_TEXT_OPERATOR(bool, !=, a.Compare(b) != 0)
    WIA_TEXT_OPERATOR(bool, <, a.Compare(b) < 0)
    WIA_TEXT_OPERATOR(bool, >, a.Compare(b) > 0)
    WIA_TEXT_OPERATOR(bool, <=, a.Compare(b) <= 0)
    WIA_TEXT_OPERATOR(bool, >=, a.Compare(b) >= 0)
#undef WIA_TEXT_OPERATOR

private:
    /* It lies before the characters. */
    struct Sizes {
        int length, room;
    };

    static Char* allocate(int room) {
        Sizes* block = static_cast<Sizes*>(calloc(1, sizeof(Sizes) + sizeof(Char) * (static_cast<size_t>(room) + 1)));
        if (!block) AtlThrow(E_OUTOFMEMORY);
        block->room = room;
        return reinterpret_cast<Char*>(block + 1);
    }
    static int checked(int number, int most) {
        if (number < 0 || number > most) AtlThrow(E_INVALIDARG);
        return number;
    }
    template <class Value>
    static auto plain(const Value& value, int) -> decltype(value.GetString()) {
        return value.GetString();
    }
    template <class Value>
    static auto plain(const Value& value, int) -> decltype(value.m_psz) {
        return value.m_psz;
    }
    template <class Value>
    static auto plain(const Value& value, int) -> decltype(value.m_str) {
        return value.m_str;
    }
    template <class Value>
    static const Value& plain(const Value& value, long) {
        return value;
    }

    Sizes& sizes() const { return reinterpret_cast<Sizes*>(text_)[-1]; }
    int within(int index) const { return index < 0 ? 0 : index < GetLength() ? index : GetLength(); }

    /* Where the run of characters ends that are, or are not, in the set. */
    int span(int at, const BasicText& set, bool inside) const {
        while (at < GetLength() && (set.ReverseFind(text_[at]) >= 0) == inside) ++at;
        return at;
    }

    /* Puts a text, which may be part of this one, in the place of some characters. Gives the new length. */
    template <class Any>
    int splice(int at, int removed, const Any* text, int count) {
        const int added = detail::convert(text, checked(count, 0x7FFFFFFF), text_, 0, CP_ACP);
        const int rest = GetLength() - at - removed, length = at + added + rest;
        Char* whole = allocate(length);
        memcpy(whole, text_, sizeof(Char) * static_cast<size_t>(at));
        detail::convert(text, count, whole + at, added, CP_ACP);
        memcpy(whole + at + added, text_ + at + removed, sizeof(Char) * static_cast<size_t>(rest));
        free(&sizes());
        text_ = whole;
        return sizes().length = length;
    }

    template <class Any>
    void assign_or_load(const Any* text) {
        if (text && IS_INTRESOURCE(text))
            LoadString(LOWORD(reinterpret_cast<ULONG_PTR>(text)));
        else
            splice(0, 0, text, detail::length_of(text));
    }

    void format_plain(const Char* format, ...) {
        va_list values;
        va_start(values, format);
        FormatV(format, values);
        va_end(values);
    }

    Char* text_;
};

using CStringA = BasicText<char>;
using CStringW = BasicText<wchar_t>;
using CString = BasicText<TCHAR>;
using CAtlStringA = CStringA;
using CAtlStringW = CStringW;
using CAtlString = CString;

}  // namespace ATL
