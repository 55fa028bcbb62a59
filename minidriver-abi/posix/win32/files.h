/* Files, for a port or the hFile of a WIA 1.0 transfer, and the USB device of usbscan.h. Sharing modes are ignored. */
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
#define FILE_FLAG_OVERLAPPED 0x40000000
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

#define STATUS_PENDING 0x103U
#define HasOverlappedIoCompleted(overlapped) \
    (__atomic_load_n(&(overlapped)->Internal, __ATOMIC_ACQUIRE) != STATUS_PENDING)

WINBASEAPI HANDLE CreateFileA(LPCSTR path, DWORD access, DWORD sharing, LPSECURITY_ATTRIBUTES security,
                              DWORD disposition, DWORD flags, HANDLE model);
WINBASEAPI HANDLE CreateFileW(LPCWSTR path, DWORD access, DWORD sharing, LPSECURITY_ATTRIBUTES security,
                              DWORD disposition, DWORD flags, HANDLE model);
/* Only the USB device takes an OVERLAPPED. On a file, both then fail with ERROR_NOT_SUPPORTED. */
WINBASEAPI BOOL ReadFile(HANDLE file, LPVOID buffer, DWORD size, LPDWORD done, LPOVERLAPPED overlapped);
WINBASEAPI BOOL WriteFile(HANDLE file, LPCVOID buffer, DWORD size, LPDWORD done, LPOVERLAPPED overlapped);
/* These four are for the USB device. A cancel returns once the transfers have ended. */
WINBASEAPI BOOL DeviceIoControl(HANDLE device, DWORD code, LPVOID in, DWORD in_size, LPVOID out, DWORD out_size,
                                LPDWORD done, LPOVERLAPPED overlapped);
WINBASEAPI BOOL GetOverlappedResult(HANDLE device, LPOVERLAPPED overlapped, LPDWORD done, BOOL wait);
WINBASEAPI BOOL CancelIo(HANDLE device);
WINBASEAPI BOOL CancelIoEx(HANDLE device, LPOVERLAPPED overlapped);
WINBASEAPI BOOL SetFilePointerEx(HANDLE file, LARGE_INTEGER distance, PLARGE_INTEGER position, DWORD origin);
WINBASEAPI DWORD SetFilePointer(HANDLE file, LONG low, PLONG high, DWORD origin);
WINBASEAPI BOOL GetFileSizeEx(HANDLE file, PLARGE_INTEGER size);
WINBASEAPI DWORD GetTempPathW(DWORD size, LPWSTR path);
/* Creates the file. `unique` must be 0, and `path` must hold MAX_PATH characters. */
WINBASEAPI UINT GetTempFileNameW(LPCWSTR folder, LPCWSTR prefix, UINT unique, LPWSTR path);
/* Closes a file, a device or an event. */
WINBASEAPI BOOL CloseHandle(HANDLE handle);

#define CreateFile WIN32_GENERIC(CreateFile)
