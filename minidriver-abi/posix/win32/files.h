/* Synchronous files: enough for a port, and for the hFile of a WIA 1.0 transfer. Sharing modes are ignored. */
#pragma once

#include <win32/types.h>

#define INVALID_HANDLE_VALUE ((HANDLE)(LONG_PTR)-1)
#define INVALID_SET_FILE_POINTER ((DWORD)-1)
#define GENERIC_READ 0x80000000U
#define GENERIC_WRITE 0x40000000U
#define FILE_SHARE_READ 1
#define FILE_SHARE_WRITE 2
#define CREATE_NEW 1
#define CREATE_ALWAYS 2
#define OPEN_EXISTING 3
#define OPEN_ALWAYS 4
#define FILE_ATTRIBUTE_NORMAL 0x80
#define FILE_ATTRIBUTE_TEMPORARY 0x100
#define FILE_FLAG_DELETE_ON_CLOSE 0x04000000
#define FILE_BEGIN 0
#define FILE_CURRENT 1
#define FILE_END 2

typedef struct _OVERLAPPED {
    ULONG_PTR Internal;
    ULONG_PTR InternalHigh;
    DWORD Offset;
    DWORD OffsetHigh;
    HANDLE hEvent;
} OVERLAPPED, *LPOVERLAPPED;

WINBASEAPI HANDLE CreateFileA(LPCSTR path, DWORD access, DWORD sharing, LPSECURITY_ATTRIBUTES security,
                              DWORD disposition, DWORD flags, HANDLE model);
WINBASEAPI HANDLE CreateFileW(LPCWSTR path, DWORD access, DWORD sharing, LPSECURITY_ATTRIBUTES security,
                              DWORD disposition, DWORD flags, HANDLE model);
/* Both fail with ERROR_NOT_SUPPORTED if given an OVERLAPPED. */
WINBASEAPI BOOL ReadFile(HANDLE file, LPVOID buffer, DWORD size, LPDWORD done, LPOVERLAPPED overlapped);
WINBASEAPI BOOL WriteFile(HANDLE file, LPCVOID buffer, DWORD size, LPDWORD done, LPOVERLAPPED overlapped);
WINBASEAPI BOOL SetFilePointerEx(HANDLE file, LARGE_INTEGER distance, PLARGE_INTEGER position, DWORD origin);
WINBASEAPI DWORD SetFilePointer(HANDLE file, LONG low, PLONG high, DWORD origin);
WINBASEAPI BOOL GetFileSizeEx(HANDLE file, PLARGE_INTEGER size);
WINBASEAPI DWORD GetTempPathW(DWORD size, LPWSTR path);
/* Creates the file. `unique` must be 0, and `path` must hold MAX_PATH characters. */
WINBASEAPI UINT GetTempFileNameW(LPCWSTR folder, LPCWSTR prefix, UINT unique, LPWSTR path);
/* Closes a file or an event. */
WINBASEAPI BOOL CloseHandle(HANDLE handle);

#define CreateFile WIN32_GENERIC(CreateFile)
