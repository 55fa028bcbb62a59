/* BSTR: a wide string that follows its length in bytes. A null BSTR is an empty one. */
#pragma once

#include <win32/types.h>

typedef OLECHAR *BSTR, **LPBSTR;

WINBASEAPI BSTR SysAllocString(const OLECHAR* text);
/* With a null text, the characters are zeros. */
WINBASEAPI BSTR SysAllocStringLen(const OLECHAR* text, UINT length);
WINBASEAPI INT SysReAllocString(BSTR* string, const OLECHAR* text);
WINBASEAPI void SysFreeString(BSTR string);
WINBASEAPI UINT SysStringLen(BSTR string);
WINBASEAPI UINT SysStringByteLen(BSTR string);
