/* Text routines of the width that UNICODE selects. */
#pragma once

#include <windows.h>

#define _T(text) TEXT(text)
#define _TEXT(text) TEXT(text)
#define _tcslen(text) ((size_t)lstrlen(text))
#define _tcscmp lstrcmp
#define _tcsicmp lstrcmpi
#ifdef UNICODE
#define _sntprintf _snwprintf
#define _vsntprintf _vsnwprintf
#else
#define _sntprintf _snprintf
#define _vsntprintf _vsnprintf
#endif
