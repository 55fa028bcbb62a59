/* The registry. It lives in the host's memory and starts with the device's values. Access masks are ignored. */
#pragma once

#include <win32/types.h>

typedef struct HKEY__ *HKEY, **PHKEY;
typedef DWORD REGSAM;

#define HKEY_CLASSES_ROOT ((HKEY)(LONG_PTR)(LONG)0x80000000)
#define HKEY_CURRENT_USER ((HKEY)(LONG_PTR)(LONG)0x80000001)
#define HKEY_LOCAL_MACHINE ((HKEY)(LONG_PTR)(LONG)0x80000002)
#define KEY_QUERY_VALUE 0x1
#define KEY_SET_VALUE 0x2
#define KEY_READ 0x20019
#define KEY_WRITE 0x20006
#define KEY_ALL_ACCESS 0xF003F
#define REG_OPTION_NON_VOLATILE 0
#define REG_OPTION_VOLATILE 1
#define REG_CREATED_NEW_KEY 1
#define REG_OPENED_EXISTING_KEY 2
#define REG_NONE 0
#define REG_SZ 1
#define REG_EXPAND_SZ 2
#define REG_BINARY 3
#define REG_DWORD 4
#define REG_MULTI_SZ 7

WINBASEAPI LSTATUS RegCreateKeyExA(HKEY key, LPCSTR path, DWORD reserved, LPSTR kind, DWORD options, REGSAM access,
                                   LPSECURITY_ATTRIBUTES security, PHKEY result, LPDWORD disposition);
WINBASEAPI LSTATUS RegCreateKeyExW(HKEY key, LPCWSTR path, DWORD reserved, LPWSTR kind, DWORD options, REGSAM access,
                                   LPSECURITY_ATTRIBUTES security, PHKEY result, LPDWORD disposition);
WINBASEAPI LSTATUS RegOpenKeyExA(HKEY key, LPCSTR path, DWORD options, REGSAM access, PHKEY result);
WINBASEAPI LSTATUS RegOpenKeyExW(HKEY key, LPCWSTR path, DWORD options, REGSAM access, PHKEY result);
WINBASEAPI LSTATUS RegQueryValueExA(HKEY key, LPCSTR name, LPDWORD reserved, LPDWORD type, LPBYTE data, LPDWORD size);
WINBASEAPI LSTATUS RegQueryValueExW(HKEY key, LPCWSTR name, LPDWORD reserved, LPDWORD type, LPBYTE data, LPDWORD size);
WINBASEAPI LSTATUS RegSetValueExA(HKEY key, LPCSTR name, DWORD reserved, DWORD type, const BYTE* data, DWORD size);
WINBASEAPI LSTATUS RegSetValueExW(HKEY key, LPCWSTR name, DWORD reserved, DWORD type, const BYTE* data, DWORD size);
WINBASEAPI LSTATUS RegDeleteTreeW(HKEY key, LPCWSTR path);
WINBASEAPI LSTATUS RegCloseKey(HKEY key);

#define RegCreateKeyEx WIN32_GENERIC(RegCreateKeyEx)
#define RegOpenKeyEx WIN32_GENERIC(RegOpenKeyEx)
#define RegQueryValueEx WIN32_GENERIC(RegQueryValueEx)
#define RegSetValueEx WIN32_GENERIC(RegSetValueEx)
