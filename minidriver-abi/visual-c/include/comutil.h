/* MinGW's comutil.h, and the conversions that it declares for _bstr_t but leaves to a library of Visual C++. */
#pragma once

#include_next <comutil.h>

#ifdef __cplusplus
namespace _com_util {

/* The caller frees the string with SysFreeString. */
inline BSTR WINAPI ConvertStringToBSTR(const char* text) {
    const int size = text ? MultiByteToWideChar(CP_ACP, 0, text, -1, NULL, 0) : 0;
    BSTR wide = size > 0 ? SysAllocStringLen(NULL, static_cast<UINT>(size - 1)) : NULL;
    if (wide) MultiByteToWideChar(CP_ACP, 0, text, -1, wide, size);
    return wide;
}

/* The caller frees the string with delete[]. */
inline char* WINAPI ConvertBSTRToString(BSTR text) {
    const int size = text ? WideCharToMultiByte(CP_ACP, 0, text, -1, NULL, 0, NULL, NULL) : 0;
    char* narrow = size > 0 ? new char[size] : NULL;
    if (narrow) WideCharToMultiByte(CP_ACP, 0, text, -1, narrow, size, NULL, NULL);
    return narrow;
}

}  // namespace _com_util

#endif
