/* What the parts of the ATL subset share. */
#pragma once

#include <windows.h>
#include <ole2.h>
#include <stdlib.h>
#include <string.h>
#include <tchar.h>

#ifndef ATLASSERT
#define ATLASSERT(condition) ((void)0)
#endif
#define ATLVERIFY(condition) ((void)(condition))
#define ATLTRACE(...) ((void)0)
#define ATLTRACE2(...) ((void)0)

namespace ATL {

class CAtlException {
public:
    CAtlException(HRESULT code = E_FAIL) : m_hr(code) {}
    operator HRESULT() const { return m_hr; }

    HRESULT m_hr;
};

[[noreturn]] inline void AtlThrow(HRESULT code) { throw CAtlException(code); }
inline HRESULT AtlHresultFromLastError() { return HRESULT_FROM_WIN32(GetLastError()); }

namespace detail {

inline int length_of(const char* text) { return text ? static_cast<int>(strlen(text)) : 0; }
inline int length_of(const wchar_t* text) { return text ? static_cast<int>(wcslen(text)) : 0; }

/* With no room, each gives the number of characters that it needs. */
template <class Char>
int convert(const Char* from, int count, Char* to, int room, UINT) {
    if (room > 0) memmove(to, from, sizeof(Char) * static_cast<size_t>(count));
    return count;
}
inline int convert(const char* from, int count, wchar_t* to, int room, UINT code_page) {
    return count > 0 ? MultiByteToWideChar(code_page, 0, from, count, to, room) : 0;
}
inline int convert(const wchar_t* from, int count, char* to, int room, UINT code_page) {
    return count > 0 ? WideCharToMultiByte(code_page, 0, from, count, to, room, NULL, NULL) : 0;
}

}  // namespace detail
}  // namespace ATL

#ifndef _ATL_NO_AUTOMATIC_NAMESPACE
using namespace ATL;
#endif
