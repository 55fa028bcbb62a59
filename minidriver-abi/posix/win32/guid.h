/* GUIDs. */
#pragma once

#include <win32/types.h>

typedef struct _GUID {
    DWORD Data1;
    WORD Data2;
    WORD Data3;
    BYTE Data4[8];
} GUID, IID, CLSID, *LPGUID, *LPCLSID;
typedef const GUID* LPCGUID;

#ifdef __cplusplus
typedef const GUID &REFGUID, &REFIID, &REFCLSID;
inline bool operator==(REFGUID a, REFGUID b) { return memcmp(&a, &b, sizeof(GUID)) == 0; }
inline bool operator!=(REFGUID a, REFGUID b) { return !(a == b); }
inline BOOL IsEqualGUID(REFGUID a, REFGUID b) { return a == b; }
#define WIN32_GUID_LINKAGE extern "C"
#else
typedef const GUID *REFGUID, *REFIID, *REFCLSID;
static inline BOOL IsEqualGUID(REFGUID a, REFGUID b) { return memcmp(a, b, sizeof(GUID)) == 0; }
#define WIN32_GUID_LINKAGE
#endif
#define IsEqualIID(a, b) IsEqualGUID(a, b)
#define IsEqualCLSID(a, b) IsEqualGUID(a, b)

/* Always a definition, and a weak one: that serves with or without INITGUID, and needs no GUID library. */
#define DEFINE_GUID(name, a, b, c, d0, d1, d2, d3, d4, d5, d6, d7)            \
    WIN32_GUID_LINKAGE const GUID __attribute__((weak, visibility("hidden"))) \
    name = {a, b, c, {d0, d1, d2, d3, d4, d5, d6, d7}}

DEFINE_GUID(GUID_NULL, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0);
#define IID_NULL GUID_NULL
#define CLSID_NULL GUID_NULL
