// Task memory, BSTR and PROPVARIANT.
#include <windows.h>

#include <cstdlib>

#include "bookkeeper.hpp"

namespace {

UINT* length_prefix(BSTR string) { return reinterpret_cast<UINT*>(string) - 1; }

LPVOID recorded(LPVOID block) {
    wia::win32::bookkeeper.allocated(block);
    return block;
}

}  // namespace

LPVOID CoTaskMemAlloc(SIZE_T size) { return recorded(std::malloc(size == 0 ? 1 : size)); }
LPVOID CoTaskMemRealloc(LPVOID block, SIZE_T size) {
    return wia::win32::bookkeeper.freeing(block) ? recorded(std::realloc(block, size)) : nullptr;
}
void CoTaskMemFree(LPVOID block) {
    if (block && wia::win32::bookkeeper.freeing(block)) std::free(block);
}

BSTR SysAllocStringLen(const OLECHAR* text, UINT length) {
    if (length >= MAXLONG / sizeof(OLECHAR)) return nullptr;
    auto* prefix = static_cast<UINT*>(recorded(std::calloc(1, sizeof(UINT) + (length + 1) * sizeof(OLECHAR))));
    if (!prefix) return nullptr;
    *prefix = static_cast<UINT>(length * sizeof(OLECHAR));
    if (text) memcpy(prefix + 1, text, *prefix);
    return reinterpret_cast<BSTR>(prefix + 1);
}

BSTR SysAllocString(const OLECHAR* text) {
    return text ? SysAllocStringLen(text, static_cast<UINT>(wcslen(text))) : nullptr;
}

INT SysReAllocString(BSTR* string, const OLECHAR* text) {
    BSTR copy = SysAllocString(text);
    if (text && !copy) return FALSE;
    SysFreeString(*string);
    *string = copy;
    return TRUE;
}

void SysFreeString(BSTR string) {
    if (string) CoTaskMemFree(length_prefix(string));
}

UINT SysStringByteLen(BSTR string) { return string ? *length_prefix(string) : 0; }
UINT SysStringLen(BSTR string) { return static_cast<UINT>(SysStringByteLen(string) / sizeof(OLECHAR)); }

HRESULT PropVariantClear(PROPVARIANT* variant) {
    if (!variant) return S_OK;
    switch (variant->vt) {
    case VT_BSTR: SysFreeString(variant->bstrVal); break;
    case VT_LPWSTR: CoTaskMemFree(variant->pwszVal); break;
    case VT_CLSID: CoTaskMemFree(variant->puuid); break;
    case VT_VECTOR | VT_BSTR:
        for (ULONG i = 0; i < variant->cabstr.cElems; ++i) SysFreeString(variant->cabstr.pElems[i]);
        break;
    case VT_VECTOR | VT_LPWSTR:
        for (ULONG i = 0; i < variant->calpwstr.cElems; ++i) CoTaskMemFree(variant->calpwstr.pElems[i]);
        break;
    default: break;
    }
    if (variant->vt & VT_VECTOR) CoTaskMemFree(variant->caub.pElems);
    PropVariantInit(variant);
    return S_OK;
}

HRESULT FreePropVariantArray(ULONG count, PROPVARIANT* variants) {
    if (!variants) return E_INVALIDARG;
    for (ULONG i = 0; i < count; ++i) PropVariantClear(&variants[i]);
    return S_OK;
}
