/* Base types with their Windows widths. WCHAR alone differs: it is wchar_t, so that L"..." and the C library work. */
#pragma once

#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <wchar.h>

#ifdef __cplusplus
#define EXTERN_C extern "C"
#else
#define EXTERN_C extern
#endif
#define WINBASEAPI EXTERN_C __attribute__((visibility("default")))

/* 64-bit Linux has one calling convention. */
#define _stdcall
#define __stdcall
#define _cdecl
#define __cdecl
#define WINAPI
#define APIENTRY
#define CALLBACK

#define VOID void
#define CONST const
#define IN
#define OUT
#define OPTIONAL
#ifndef TRUE
#define TRUE 1
#endif
#ifndef FALSE
#define FALSE 0
#endif
#define MAX_PATH 260
#define MAXLONG 0x7FFFFFFF
#define MAXDWORD 0xFFFFFFFFU

typedef char CHAR, *PCHAR, *PSTR, *LPSTR;
typedef const char *PCSTR, *LPCSTR;
typedef wchar_t WCHAR, *PWCHAR, *PWSTR, *LPWSTR, OLECHAR, *LPOLESTR;
typedef const wchar_t *PCWSTR, *LPCWSTR, *LPCOLESTR;
typedef unsigned char BYTE, UCHAR, BOOLEAN, *PBYTE, *LPBYTE, *PUCHAR;
typedef short SHORT;
typedef unsigned short WORD, USHORT, *PWORD, *LPWORD;
typedef int INT, BOOL, *PINT, *PBOOL, *LPBOOL;
typedef unsigned int UINT, *PUINT;
typedef int32_t LONG, *PLONG, *LPLONG, HRESULT, SCODE, LSTATUS;
typedef uint32_t ULONG, *PULONG, DWORD, *PDWORD, *LPDWORD;
typedef long long LONGLONG, LONG64;
typedef unsigned long long ULONGLONG, ULONG64, DWORD64;
typedef intptr_t INT_PTR, LONG_PTR;
typedef uintptr_t UINT_PTR, ULONG_PTR, DWORD_PTR;
typedef size_t SIZE_T;
typedef float FLOAT, *PFLOAT;
typedef double DOUBLE;
typedef void *PVOID, *LPVOID, *HANDLE, *HGLOBAL, *HLOCAL;
typedef const void* LPCVOID;
typedef HANDLE *PHANDLE, *LPHANDLE;
typedef struct HINSTANCE__ *HINSTANCE, *HMODULE;
typedef struct HWND__* HWND;

typedef union _LARGE_INTEGER {
    __extension__ struct {
        DWORD LowPart;
        LONG HighPart;
    };
    LONGLONG QuadPart;
} LARGE_INTEGER, *PLARGE_INTEGER;

typedef union _ULARGE_INTEGER {
    __extension__ struct {
        DWORD LowPart;
        DWORD HighPart;
    };
    ULONGLONG QuadPart;
} ULARGE_INTEGER, *PULARGE_INTEGER;

typedef struct _FILETIME {
    DWORD dwLowDateTime;
    DWORD dwHighDateTime;
} FILETIME;

typedef struct _SECURITY_ATTRIBUTES SECURITY_ATTRIBUTES, *LPSECURITY_ATTRIBUTES;

#ifdef UNICODE
typedef WCHAR TCHAR;
#define WIN32_TEXT(text) L##text
#define WIN32_GENERIC(name) name##W
#else
typedef CHAR TCHAR;
#define WIN32_TEXT(text) text
#define WIN32_GENERIC(name) name##A
#endif
#define TEXT(text) WIN32_TEXT(text)
typedef TCHAR *LPTSTR, *PTSTR;
typedef const TCHAR *LPCTSTR, *PCTSTR;

#define LOWORD(value) ((WORD)((DWORD_PTR)(value)&0xFFFF))
#define HIWORD(value) ((WORD)(((DWORD_PTR)(value) >> 16) & 0xFFFF))
#define LOBYTE(value) ((BYTE)((DWORD_PTR)(value)&0xFF))
#define HIBYTE(value) ((BYTE)(((DWORD_PTR)(value) >> 8) & 0xFF))
#define MAKEWORD(low, high) ((WORD)(LOBYTE(low) | (LOBYTE(high) << 8)))
#define MAKELONG(low, high) ((LONG)(LOWORD(low) | ((DWORD)LOWORD(high) << 16)))
#define ARRAYSIZE(array) (sizeof(array) / sizeof((array)[0]))
#define _countof(array) ARRAYSIZE(array)
#define UNREFERENCED_PARAMETER(name) ((void)(name))
#define ZeroMemory(destination, size) memset(destination, 0, size)
#define FillMemory(destination, size, value) memset(destination, value, size)
#define CopyMemory(destination, source, size) memcpy(destination, source, size)
#define MoveMemory(destination, source, size) memmove(destination, source, size)
