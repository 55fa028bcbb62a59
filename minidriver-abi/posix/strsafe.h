/* Bounded strings. Each result is terminated, and cut short with STRSAFE_E_INSUFFICIENT_BUFFER if need be. */
#pragma once

#include <windows.h>

#define STRSAFE_MAX_CCH 2147483647
#define STRSAFE_E_INSUFFICIENT_BUFFER ((HRESULT)0x8007007A)
#define STRSAFE_E_INVALID_PARAMETER ((HRESULT)0x80070057)

WINBASEAPI HRESULT StringCchCopyA(LPSTR buffer, size_t size, LPCSTR text);
WINBASEAPI HRESULT StringCchCopyW(LPWSTR buffer, size_t size, LPCWSTR text);
WINBASEAPI HRESULT StringCchCatA(LPSTR buffer, size_t size, LPCSTR text);
WINBASEAPI HRESULT StringCchCatW(LPWSTR buffer, size_t size, LPCWSTR text);
WINBASEAPI HRESULT StringCchLengthA(LPCSTR text, size_t size, size_t* length);
WINBASEAPI HRESULT StringCchLengthW(LPCWSTR text, size_t size, size_t* length);
WINBASEAPI HRESULT StringCchPrintfA(LPSTR buffer, size_t size, LPCSTR format, ...);
WINBASEAPI HRESULT StringCchPrintfW(LPWSTR buffer, size_t size, LPCWSTR format, ...);
WINBASEAPI HRESULT StringCchVPrintfA(LPSTR buffer, size_t size, LPCSTR format, va_list arguments);
WINBASEAPI HRESULT StringCchVPrintfW(LPWSTR buffer, size_t size, LPCWSTR format, va_list arguments);

#define StringCbCopyA StringCchCopyA
#define StringCbCopyW(buffer, bytes, ...) StringCchCopyW(buffer, (bytes) / sizeof(WCHAR), __VA_ARGS__)
#define StringCbCopy WIN32_GENERIC(StringCbCopy)
#define StringCchCopy WIN32_GENERIC(StringCchCopy)
#define StringCbCatA StringCchCatA
#define StringCbCatW(buffer, bytes, ...) StringCchCatW(buffer, (bytes) / sizeof(WCHAR), __VA_ARGS__)
#define StringCbCat WIN32_GENERIC(StringCbCat)
#define StringCchCat WIN32_GENERIC(StringCchCat)
#define StringCbPrintfA StringCchPrintfA
#define StringCbPrintfW(buffer, bytes, ...) StringCchPrintfW(buffer, (bytes) / sizeof(WCHAR), __VA_ARGS__)
#define StringCbPrintf WIN32_GENERIC(StringCbPrintf)
#define StringCchPrintf WIN32_GENERIC(StringCchPrintf)
#define StringCbVPrintfA StringCchVPrintfA
#define StringCbVPrintfW(buffer, bytes, ...) StringCchVPrintfW(buffer, (bytes) / sizeof(WCHAR), __VA_ARGS__)
#define StringCbVPrintf WIN32_GENERIC(StringCbVPrintf)
#define StringCchVPrintf WIN32_GENERIC(StringCchVPrintf)
#define StringCchLength WIN32_GENERIC(StringCchLength)
