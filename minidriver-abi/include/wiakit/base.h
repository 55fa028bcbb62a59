/* What every WIA header needs: COM, and the macros that the headers are written with. */
#pragma once

#include <windows.h>
#include <objbase.h>
#include <oleauto.h>
#include <propidl.h>
#include <wiakit/annotations.h>

#ifdef _WIN32
/* Drivers define INITGUID around windows.h alone. These two then restore DEFINE_GUID and declare GUID_NULL. */
#include <guiddef.h>
#include <cguid.h>
#define WIA_ONE_DEFINITION __declspec(selectany)
#else
#define WIA_ONE_DEFINITION __attribute__((weak, visibility("hidden")))
#endif

/* Marks a function that the service provides. On Linux the symbol resolves when the driver is loaded. */
#if !defined(_WIN32)
#define WIAS_API EXTERN_C __attribute__((visibility("default")))
#elif defined(WIAS_IMPLEMENTATION)
#define WIAS_API EXTERN_C __declspec(dllexport)
#else
#define WIAS_API EXTERN_C
#endif

#ifdef __cplusplus
#define WIA_GUID_LINKAGE extern "C"
#else
#define WIA_GUID_LINKAGE
#endif

#define WIA_GUID_BYTE(group, index) ((unsigned char)(((group) >> (8 * (index))) & 0xFF))

/* Defines a GUID from the five groups of its text form. Any number of files may see the definition. */
#define WIA_DEFINE_GUID(name, a, b, c, d, e)                                                           \
    WIA_GUID_LINKAGE const GUID WIA_ONE_DEFINITION name = {                                            \
        a,                                                                                             \
        b,                                                                                             \
        c,                                                                                             \
        {WIA_GUID_BYTE(d, 1), WIA_GUID_BYTE(d, 0), WIA_GUID_BYTE(e##ULL, 5), WIA_GUID_BYTE(e##ULL, 4), \
         WIA_GUID_BYTE(e##ULL, 3), WIA_GUID_BYTE(e##ULL, 2), WIA_GUID_BYTE(e##ULL, 1), WIA_GUID_BYTE(e##ULL, 0)}}

/* C has no inheritance, so each vtable starts with IUnknown's slots. */
#if defined(__cplusplus) && !defined(CINTERFACE)
#define WIA_IUNKNOWN_SLOTS
#else
#define WIA_IUNKNOWN_SLOTS                                               \
    STDMETHOD(QueryInterface)(THIS_ REFIID riid, void** ppvObject) PURE; \
    STDMETHOD_(ULONG, AddRef)(THIS) PURE;                                \
    STDMETHOD_(ULONG, Release)(THIS) PURE;
#endif

/* Lets C++ name an interface's id as __uuidof(Interface). */
#if defined(__cplusplus) && defined(__CRT_UUID_DECL)
#define WIA_BIND_UUID(type, a, b, c, d, e)                                                             \
    __CRT_UUID_DECL(type, a, b, c, WIA_GUID_BYTE(d, 1), WIA_GUID_BYTE(d, 0), WIA_GUID_BYTE(e##ULL, 5), \
                    WIA_GUID_BYTE(e##ULL, 4), WIA_GUID_BYTE(e##ULL, 3), WIA_GUID_BYTE(e##ULL, 2),      \
                    WIA_GUID_BYTE(e##ULL, 1), WIA_GUID_BYTE(e##ULL, 0))
#else
#define WIA_BIND_UUID(type, a, b, c, d, e)
#endif

/* Declares an interface's name and defines its IID. */
#define WIA_INTERFACE(type, a, b, c, d, e) \
    typedef struct type type;              \
    WIA_BIND_UUID(type, a, b, c, d, e)     \
    WIA_DEFINE_GUID(IID_##type, a, b, c, d, e)
