/* Time, ids, modules and debug output. */
#pragma once

#include <win32/types.h>

#define DLL_PROCESS_DETACH 0
#define DLL_PROCESS_ATTACH 1
#define DLL_THREAD_ATTACH 2
#define DLL_THREAD_DETACH 3

typedef struct _SYSTEMTIME {
    WORD wYear;
    WORD wMonth;
    WORD wDayOfWeek;
    WORD wDay;
    WORD wHour;
    WORD wMinute;
    WORD wSecond;
    WORD wMilliseconds;
} SYSTEMTIME, *PSYSTEMTIME, *LPSYSTEMTIME;

typedef void (*FARPROC)(void);

WINBASEAPI void GetLocalTime(LPSYSTEMTIME time);
WINBASEAPI void GetSystemTime(LPSYSTEMTIME time);
WINBASEAPI DWORD GetTickCount(void);
WINBASEAPI ULONGLONG GetTickCount64(void);
WINBASEAPI DWORD GetCurrentProcessId(void);
WINBASEAPI DWORD GetCurrentThreadId(void);
/* A module's DllMain, if it has one, gets DLL_PROCESS_ATTACH and DLL_PROCESS_DETACH. */
WINBASEAPI HMODULE LoadLibraryW(LPCWSTR path);
WINBASEAPI FARPROC GetProcAddress(HMODULE module, LPCSTR name);
WINBASEAPI BOOL FreeLibrary(HMODULE module);
/* Threads are never announced, so this always succeeds. */
WINBASEAPI BOOL DisableThreadLibraryCalls(HMODULE module);
/* Goes to the daemon's log. */
WINBASEAPI void OutputDebugStringA(LPCSTR text);
WINBASEAPI void OutputDebugStringW(LPCWSTR text);

#define OutputDebugString WIN32_GENERIC(OutputDebugString)
