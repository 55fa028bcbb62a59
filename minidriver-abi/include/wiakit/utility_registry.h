/* The wiau functions that read a device's DeviceData key. */
#pragma once

#include <wiakit/base.h>

/* The caller closes the key with RegCloseKey. */
inline HRESULT wiauRegOpenDataW(HKEY hkeyAncestor, HKEY* phkeyDeviceData) {
    if (!phkeyDeviceData) return E_INVALIDARG;
    const LONG status = RegOpenKeyExW(hkeyAncestor, L"DeviceData", 0, KEY_READ, phkeyDeviceData);
    return HRESULT_FROM_WIN32(status);
}

inline HRESULT wiauRegOpenDataA(HKEY hkeyAncestor, HKEY* phkeyDeviceData) {
    return wiauRegOpenDataW(hkeyAncestor, phkeyDeviceData);
}

template <class Query, class Name>
HRESULT wiauRegGetTyped(Query query, HKEY key, Name name, bool text, void* data, DWORD* bytes) {
    if (!name || !data || !bytes) return E_INVALIDARG;
    DWORD type = REG_NONE;
    LONG status = query(key, name, nullptr, &type, static_cast<BYTE*>(data), bytes);
    const bool expected = text ? type == REG_SZ || type == REG_EXPAND_SZ : type == REG_DWORD || type == REG_BINARY;
    if (status == ERROR_SUCCESS && !expected) status = ERROR_INVALID_DATA;
    return HRESULT_FROM_WIN32(status);
}

/* *pdwLength is the buffer's size on entry and the value's on return, in bytes, the terminator included. */
inline HRESULT wiauRegGetStrA(HKEY hkKey, PCSTR pszValueName, PSTR pszValue, DWORD* pdwLength) {
    return wiauRegGetTyped(RegQueryValueExA, hkKey, pszValueName, true, pszValue, pdwLength);
}

inline HRESULT wiauRegGetStrW(HKEY hkKey, PCWSTR pwszValueName, PWSTR pwszValue, DWORD* pdwLength) {
    return wiauRegGetTyped(RegQueryValueExW, hkKey, pwszValueName, true, pwszValue, pdwLength);
}

inline HRESULT wiauRegGetDwordA(HKEY hkKey, PCSTR pszValueName, DWORD* pdwValue) {
    DWORD bytes = sizeof(DWORD);
    return wiauRegGetTyped(RegQueryValueExA, hkKey, pszValueName, false, pdwValue, &bytes);
}

inline HRESULT wiauRegGetDwordW(HKEY hkKey, PCWSTR pwszValueName, DWORD* pdwValue) {
    DWORD bytes = sizeof(DWORD);
    return wiauRegGetTyped(RegQueryValueExW, hkKey, pwszValueName, false, pdwValue, &bytes);
}

#ifdef UNICODE
#define wiauRegOpenData wiauRegOpenDataW
#define wiauRegGetStr wiauRegGetStrW
#define wiauRegGetDword wiauRegGetDwordW
#else
#define wiauRegOpenData wiauRegOpenDataA
#define wiauRegGetStr wiauRegGetStrA
#define wiauRegGetDword wiauRegGetDwordA
#endif
