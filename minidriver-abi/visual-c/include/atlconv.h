/* ATL's conversions of text: the classes, such as CW2A, and the older macros, such as W2A. */
#pragma once

#include <atldef.h>
#include <malloc.h>

namespace ATL {

template <class From, class To>
class ConvertedText {
public:
    ConvertedText(const From* text, UINT code_page = CP_ACP) : m_psz(NULL) {
        if (!text) return;
        const int count = detail::length_of(text) + 1;
        const int room = detail::convert(text, count, m_psz, 0, code_page);
        m_psz = new To[room + 1]();
        detail::convert(text, count, m_psz, room, code_page);
    }
    ConvertedText(const ConvertedText&) = delete;
    ConvertedText(ConvertedText&& other) : m_psz(other.m_psz) { other.m_psz = NULL; }
    ~ConvertedText() { delete[] m_psz; }

    operator To*() const { return m_psz; }

    To* m_psz;
};

#define WIA_CONVERSION(from, From, to, To)              \
    template <int = 128>                                \
    using C##from##2##to##EX = ConvertedText<From, To>; \
    using C##from##2##to = ConvertedText<From, To>;     \
    using C##from##2C##to = ConvertedText<From, To>;
#define WIA_CONVERSIONS(from, From)      \
    WIA_CONVERSION(from, From, A, CHAR)  \
    WIA_CONVERSION(from, From, W, WCHAR) \
    WIA_CONVERSION(from, From, T, TCHAR) \
    WIA_CONVERSION(from, From, OLE, OLECHAR)
WIA_CONVERSIONS(A, CHAR)
WIA_CONVERSIONS(W, WCHAR)
WIA_CONVERSIONS(T, TCHAR)
WIA_CONVERSIONS(OLE, OLECHAR)
#undef WIA_CONVERSIONS
#undef WIA_CONVERSION

namespace detail {

template <class From, class To>
To* convert_into(const From* text, To* buffer, int room) {
    return text && convert(text, length_of(text) + 1, buffer, room, CP_ACP) > 0 ? buffer : NULL;
}

}  // namespace detail

inline BSTR W2BSTR(LPCWSTR text) { return SysAllocString(text); }
inline BSTR A2BSTR(LPCSTR text) { return SysAllocString(CA2W(text)); }
inline BSTR OLE2BSTR(LPCOLESTR text) { return SysAllocString(text); }
inline BSTR T2BSTR(LPCTSTR text) { return SysAllocString(CT2W(text)); }

}  // namespace ATL

/* Their results are on the stack, and last until the function returns. A character takes at most four bytes. */
#define USES_CONVERSION ((void)0)
#define WIA_ON_STACK(From, To, text)                                                            \
    __extension__({                                                                             \
        const From* wia_text = (text);                                                          \
        const int wia_room = 4 * ATL::detail::length_of(wia_text) + 1;                          \
        To* wia_buffer = static_cast<To*>(_alloca(sizeof(To) * static_cast<size_t>(wia_room))); \
        ATL::detail::convert_into(wia_text, wia_buffer, wia_room);                              \
    })
#define A2W(text) WIA_ON_STACK(CHAR, WCHAR, text)
#define A2CW(text) (static_cast<const WCHAR*>(A2W(text)))
#define A2T(text) WIA_ON_STACK(CHAR, TCHAR, text)
#define A2CT(text) (static_cast<const TCHAR*>(A2T(text)))
#define A2OLE(text) WIA_ON_STACK(CHAR, OLECHAR, text)
#define A2COLE(text) (static_cast<const OLECHAR*>(A2OLE(text)))
#define W2A(text) WIA_ON_STACK(WCHAR, CHAR, text)
#define W2CA(text) (static_cast<const CHAR*>(W2A(text)))
#define W2T(text) WIA_ON_STACK(WCHAR, TCHAR, text)
#define W2CT(text) (static_cast<const TCHAR*>(W2T(text)))
#define W2OLE(text) WIA_ON_STACK(WCHAR, OLECHAR, text)
#define W2COLE(text) (static_cast<const OLECHAR*>(W2OLE(text)))
#define T2A(text) WIA_ON_STACK(TCHAR, CHAR, text)
#define T2CA(text) (static_cast<const CHAR*>(T2A(text)))
#define T2W(text) WIA_ON_STACK(TCHAR, WCHAR, text)
#define T2CW(text) (static_cast<const WCHAR*>(T2W(text)))
#define T2OLE(text) WIA_ON_STACK(TCHAR, OLECHAR, text)
#define T2COLE(text) (static_cast<const OLECHAR*>(T2OLE(text)))
#define OLE2A(text) WIA_ON_STACK(OLECHAR, CHAR, text)
#define OLE2CA(text) (static_cast<const CHAR*>(OLE2A(text)))
#define OLE2W(text) WIA_ON_STACK(OLECHAR, WCHAR, text)
#define OLE2CW(text) (static_cast<const WCHAR*>(OLE2W(text)))
#define OLE2T(text) WIA_ON_STACK(OLECHAR, TCHAR, text)
#define OLE2CT(text) (static_cast<const TCHAR*>(OLE2T(text)))
