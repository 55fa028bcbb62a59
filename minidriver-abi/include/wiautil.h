/*
 * The wiau utility library, for C++ drivers. It is all in headers, so there is nothing to link.
 * Any thread may call it, with or without the device lock.
 */
#pragma once

#include <new>
#include <wiamindr.h>
#include <wiakit/utility_debug.h>
#include <wiakit/utility_format_converter.h>
#include <wiakit/utility_property_list.h>
#include <wiakit/utility_registry.h>

/* Lends the context block of an application item's driver item, and optionally the driver item. */
inline HRESULT wiauGetDrvItemContext(BYTE* pWiasContext, VOID** ppItemCtx, IWiaDrvItem** ppDrvItem = nullptr) {
    if (!ppItemCtx) return E_INVALIDARG;
    IWiaDrvItem* item = nullptr;
    BYTE* block = nullptr;
    HRESULT result = wiasGetDrvItem(pWiasContext, &item);
    if (SUCCEEDED(result)) result = item->GetDeviceSpecContext(&block);
    *ppItemCtx = block;
    if (ppDrvItem) *ppDrvItem = item;
    return result;
}

/* The caller frees the string with SysFreeString. A Linux module has no resources, so there it always fails. */
inline HRESULT wiauGetResourceString([[maybe_unused]] HINSTANCE hInst, [[maybe_unused]] LONG lResourceID,
                                     BSTR* pbstrStr) {
    if (!pbstrStr) return E_INVALIDARG;
    *pbstrStr = nullptr;
#ifdef _WIN32
    const WCHAR* text = nullptr;
    const int length = LoadStringW(hInst, static_cast<UINT>(lResourceID), reinterpret_cast<WCHAR*>(&text), 0);
    if (length > 0) {
        *pbstrStr = SysAllocStringLen(text, static_cast<UINT>(length));
        return *pbstrStr ? S_OK : E_OUTOFMEMORY;
    }
#endif
    return HRESULT_FROM_WIN32(ERROR_NOT_FOUND);
}

/* The formats that drvGetWiaFormatInfo pairs with a medium. The caller frees the array with delete[]. */
inline HRESULT wiauGetValidFormats(IWiaMiniDrv* pDrv, BYTE* pWiasContext, LONG TymedValue, int* pNumFormats,
                                   GUID** ppFormatArray) {
    if (!pDrv || !pNumFormats || !ppFormatArray) return E_INVALIDARG;
    *pNumFormats = 0;
    *ppFormatArray = nullptr;
    LONG count = 0;
    LONG device_error = 0;
    WIA_FORMAT_INFO* pairs = nullptr;
    const HRESULT result = pDrv->drvGetWiaFormatInfo(pWiasContext, 0, &count, &pairs, &device_error);
    if (FAILED(result)) return result;
    *ppFormatArray = new (std::nothrow) GUID[count > 0 ? static_cast<size_t>(count) : 0];
    if (!*ppFormatArray) return E_OUTOFMEMORY;
    for (LONG i = 0; i < count; ++i) {
        if (pairs[i].lTymed == TymedValue) (*ppFormatArray)[(*pNumFormats)++] = pairs[i].guidFormatID;
    }
    return S_OK;
}

inline BOOL wiauPropInPropSpec(LONG NumPropSpecs, const PROPSPEC* pPropSpecs, PROPID PropId, int* pIdx = nullptr) {
    for (LONG i = 0; pPropSpecs && i < NumPropSpecs; ++i) {
        if (pPropSpecs[i].ulKind != PRSPEC_PROPID || pPropSpecs[i].propid != PropId) continue;
        if (pIdx) *pIdx = i;
        return TRUE;
    }
    return FALSE;
}

inline BOOL wiauPropsInPropSpec(LONG NumPropSpecs, const PROPSPEC* pPropSpecs, LONG NumProps, const PROPID* pProps) {
    for (LONG i = 0; pProps && i < NumProps; ++i) {
        if (wiauPropInPropSpec(NumPropSpecs, pPropSpecs, pProps[i])) return TRUE;
    }
    return FALSE;
}

/* Stores the item's size, line length and extension: computed for a bitmap, and as given for any other format. */
inline HRESULT wiauSetImageItemSize(BYTE* pWiasContext, LONG lWidth, LONG lHeight, LONG lDepth, LONG lSize,
                                    PCWSTR pwszExt = nullptr) {
    GUID format{};
    HRESULT result = wiasReadPropGuid(pWiasContext, WIA_IPA_FORMAT, &format, nullptr, TRUE);
    LONG line_bytes = 0;
    if (format == WiaImgFmt_BMP || format == WiaImgFmt_MEMORYBMP) {
        line_bytes = (lWidth * lDepth + 31) / 32 * 4;
        lSize = (format == WiaImgFmt_BMP ? 54 : 40) + (lDepth <= 8 ? 4 << lDepth : 0) + line_bytes * lHeight;
        if (pwszExt) pwszExt = L"BMP";
    }
    if (SUCCEEDED(result)) result = wiasWritePropLong(pWiasContext, WIA_IPA_ITEM_SIZE, lSize);
    if (SUCCEEDED(result)) result = wiasWritePropLong(pWiasContext, WIA_IPA_BYTES_PER_LINE, line_bytes);
    if (FAILED(result) || !pwszExt) return result;
    BSTR extension = SysAllocString(pwszExt);
    result = extension ? wiasWritePropStr(pWiasContext, WIA_IPA_FILENAME_EXTENSION, extension) : E_OUTOFMEMORY;
    SysFreeString(extension);
    return result;
}

/* In these four, iSize is the destination's size in bytes. They fail if the text does not fit. */
inline HRESULT wiauStrC2W(const CHAR* pszSrc, WCHAR* pwszDst, INT iSize) {
    const int size = iSize / static_cast<int>(sizeof(WCHAR));
    if (!pszSrc || !pwszDst || size <= 0) return E_INVALIDARG;
    return MultiByteToWideChar(CP_ACP, 0, pszSrc, -1, pwszDst, size) ? S_OK
                                                                     : HRESULT_FROM_WIN32(ERROR_INSUFFICIENT_BUFFER);
}

inline HRESULT wiauStrW2C(const WCHAR* pwszSrc, CHAR* pszDst, INT iSize) {
    if (!pwszSrc || !pszDst || iSize <= 0) return E_INVALIDARG;
    return WideCharToMultiByte(CP_ACP, 0, pwszSrc, -1, pszDst, iSize, nullptr, nullptr)
               ? S_OK
               : HRESULT_FROM_WIN32(ERROR_INSUFFICIENT_BUFFER);
}

template <class Character>
HRESULT wiauCopyText(const Character* source, Character* destination, INT bytes) {
    if (!source || !destination || bytes <= 0) return E_INVALIDARG;
    size_t needed = sizeof(Character);
    for (const Character* at = source; *at; ++at) needed += sizeof(Character);
    if (needed > static_cast<size_t>(bytes)) return HRESULT_FROM_WIN32(ERROR_INSUFFICIENT_BUFFER);
    memcpy(destination, source, needed);
    return S_OK;
}

inline HRESULT wiauStrC2C(const CHAR* pszSrc, CHAR* pszDst, INT iSize) { return wiauCopyText(pszSrc, pszDst, iSize); }

inline HRESULT wiauStrW2W(const WCHAR* pwszSrc, WCHAR* pwszDst, INT iSize) {
    return wiauCopyText(pwszSrc, pwszDst, iSize);
}

#ifdef UNICODE
#define wiauStrT2C wiauStrW2C
#define wiauStrC2T wiauStrC2W
#define wiauStrT2W wiauStrW2W
#define wiauStrW2T wiauStrW2W
#else
#define wiauStrT2C wiauStrC2C
#define wiauStrC2T wiauStrC2C
#define wiauStrT2W wiauStrC2W
#define wiauStrW2T wiauStrW2C
#endif
