/*
 * Strings. Formats are those of Visual C++: %s has the function's own width, %S the other, %hs is narrow, %ls and %ws
 * are wide, %ld has 32 bits and %I64d has 64.
 */
#pragma once

#include <strings.h>
#include <win32/types.h>

/* Both mean UTF-8. */
#define CP_ACP 0
#define CP_UTF8 65001

/* Negative if the text does not fit. The terminator is written only if there is room for it. */
WINBASEAPI int _snprintf(char* buffer, size_t size, const char* format, ...);
WINBASEAPI int _snwprintf(wchar_t* buffer, size_t size, const wchar_t* format, ...);
WINBASEAPI int _vsnprintf(char* buffer, size_t size, const char* format, va_list arguments);
WINBASEAPI int _vsnwprintf(wchar_t* buffer, size_t size, const wchar_t* format, va_list arguments);
WINBASEAPI int MultiByteToWideChar(UINT code_page, DWORD flags, LPCSTR text, int length, LPWSTR buffer, int size);
WINBASEAPI int WideCharToMultiByte(UINT code_page, DWORD flags, LPCWSTR text, int length, LPSTR buffer, int size,
                                   LPCSTR replacement, LPBOOL replaced);

static inline int lstrlenA(LPCSTR text) { return text ? (int)strlen(text) : 0; }
static inline int lstrlenW(LPCWSTR text) { return text ? (int)wcslen(text) : 0; }
#define _stricmp strcasecmp
#define _wcsicmp wcscasecmp
#define lstrcmpA strcmp
#define lstrcmpW wcscmp
#define lstrcmpiA strcasecmp
#define lstrcmpiW wcscasecmp
#define lstrlen WIN32_GENERIC(lstrlen)
#define lstrcmp WIN32_GENERIC(lstrcmp)
#define lstrcmpi WIN32_GENERIC(lstrcmpi)
