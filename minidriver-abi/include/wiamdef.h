/*
 * The wias functions: the services that a minidriver may call.
 *
 * Any thread may call them, with or without the device lock, unless stated. They copy what they are given. They act
 * on one client's application item directly: they cause no refresh or validation, and may write read-only properties.
 * A null or stale context gives E_INVALIDARG.
 */
#pragma once

#include <wiamindr.h>
#include <wiakit/logging.h>

#define WIAS_INIT_CONTEXT 1
#define WIAS_GET_DOWNSAMPLED_SIZE_ONLY 1

/* ---- Items. Contexts and driver items that these return are lent. ---- */

/* The caller owns the new item's one reference. The context block starts as zeros; ppDevSpecContext may be null. */
WIAS_API HRESULT WINAPI wiasCreateDrvItem(LONG lObjectFlags, BSTR bstrItemName, BSTR bstrFullItemName,
                                          IWiaMiniDrv* pIMiniDrv, LONG cbDevSpecContext, BYTE** ppDevSpecContext,
                                          IWiaDrvItem** ppIWiaDrvItem);
/* Adds an item with the type flags lFlags to this client's tree alone. It has only the service's properties. */
WIAS_API HRESULT WINAPI wiasCreateChildAppItem(BYTE* pParentWiasContext, LONG lFlags, BSTR bstrItemName,
                                               BSTR bstrFullItemName, BYTE** ppWiasChildContext);
/* The caller frees the array with CoTaskMemFree. */
WIAS_API HRESULT WINAPI wiasGetChildrenContexts(BYTE* pParentContext, ULONG* pulNumChildren, BYTE*** pppChildren);
/* Searches this client's tree by full name. S_FALSE if there is no such item. */
WIAS_API HRESULT WINAPI wiasGetContextFromName(BYTE* pWiasContext, LONG lFlags, BSTR bstrName, BYTE** ppWiasContext);
/* For an item that exists in one client's tree only, this is the parent's driver item. */
WIAS_API HRESULT WINAPI wiasGetDrvItem(BYTE* pWiasContext, IWiaDrvItem** ppIWiaDrvItem);
WIAS_API HRESULT WINAPI wiasGetItemType(BYTE* pWiasContext, LONG* plType);
WIAS_API HRESULT WINAPI wiasGetRootItem(BYTE* pWiasContext, BYTE** ppWiasContext);
/* E_INVALIDARG unless drvGetCapabilities declared the event. Clients get it once the current driver call returns. */
WIAS_API HRESULT WINAPI wiasQueueEvent(BSTR bstrDeviceId, const GUID* pEventGUID, BSTR bstrFullItemName);

/*
 * ---- Values. The old value, which is optional, is the one from before the write that is being validated. A missing
 * property gives E_INVALIDARG if bMustExist is set, and otherwise S_FALSE and zeros. ----
 */

/* The caller clears each variant with PropVariantClear. Missing properties are VT_EMPTY; S_FALSE if all are. */
WIAS_API HRESULT WINAPI wiasReadMultiple(BYTE* pWiasContext, ULONG ulCount, const PROPSPEC* ps, PROPVARIANT* pv,
                                         PROPVARIANT* pvOld);
/* The caller frees both buffers with CoTaskMemFree. */
WIAS_API HRESULT WINAPI wiasReadPropBin(BYTE* pWiasContext, PROPID propid, BYTE** ppbVal, BYTE** ppbValOld,
                                        BOOL bMustExist);
WIAS_API HRESULT WINAPI wiasReadPropFloat(BYTE* pWiasContext, PROPID propid, FLOAT* pfVal, FLOAT* pfValOld,
                                          BOOL bMustExist);
WIAS_API HRESULT WINAPI wiasReadPropGuid(BYTE* pWiasContext, PROPID propid, GUID* pguidVal, GUID* pguidValOld,
                                         BOOL bMustExist);
WIAS_API HRESULT WINAPI wiasReadPropLong(BYTE* pWiasContext, PROPID propid, LONG* plVal, LONG* plValOld,
                                         BOOL bMustExist);
/* The caller frees both strings with SysFreeString. */
WIAS_API HRESULT WINAPI wiasReadPropStr(BYTE* pWiasContext, PROPID propid, BSTR* pbstr, BSTR* pbstrOld,
                                        BOOL bMustExist);
/* A write to an id that has no name yet creates the property. */
WIAS_API HRESULT WINAPI wiasWriteMultiple(BYTE* pWiasContext, ULONG ulCount, const PROPSPEC* ps, const PROPVARIANT* pv);
WIAS_API HRESULT WINAPI wiasWritePropBin(BYTE* pWiasContext, PROPID propid, LONG cbVal, BYTE* pbVal);
WIAS_API HRESULT WINAPI wiasWritePropFloat(BYTE* pWiasContext, PROPID propid, FLOAT fVal);
WIAS_API HRESULT WINAPI wiasWritePropGuid(BYTE* pWiasContext, PROPID propid, GUID guidVal);
WIAS_API HRESULT WINAPI wiasWritePropLong(BYTE* pWiasContext, PROPID propid, LONG lVal);
WIAS_API HRESULT WINAPI wiasWritePropStr(BYTE* pWiasContext, PROPID propid, BSTR bstr);

/* ---- Names, access and valid values. ---- */

/* Valid values come as vectors, indexed by WIA_RANGE_, WIA_LIST_ or WIA_FLAG_. The caller clears each variant. */
WIAS_API HRESULT WINAPI wiasGetPropertyAttributes(BYTE* pWiasContext, LONG cPropSpec, PROPSPEC* pPropSpec,
                                                  ULONG* pulAccessFlags, PROPVARIANT* pPropVar);
WIAS_API HRESULT WINAPI wiasSetPropertyAttributes(BYTE* pWiasContext, LONG cPropSpec, PROPSPEC* pPropSpec,
                                                  ULONG* pulAccessFlags, PROPVARIANT* pPropVar);
/* S_FALSE if one of the properties does not exist. */
WIAS_API HRESULT WINAPI wiasSetItemPropAttribs(BYTE* pWiasContext, LONG cPropSpec, PROPSPEC* pPropSpec,
                                               PWIA_PROPERTY_INFO pwpi);
/* Declares properties. Values and attributes may follow in either order. */
WIAS_API HRESULT WINAPI wiasSetItemPropNames(BYTE* pWiasContext, LONG cItemProps, PROPID* ppId, LPOLESTR* ppszNames);
/* These replace the valid values of an existing property, and keep its access. */
WIAS_API HRESULT WINAPI wiasSetValidFlag(BYTE* pWiasContext, PROPID propid, ULONG ulNom, ULONG ulValidBits);
WIAS_API HRESULT WINAPI wiasSetValidListFloat(BYTE* pWiasContext, PROPID propid, ULONG ulCount, FLOAT fNom,
                                              FLOAT* pfValues);
WIAS_API HRESULT WINAPI wiasSetValidListGuid(BYTE* pWiasContext, PROPID propid, ULONG ulCount, GUID guidNom,
                                             GUID* pguidValues);
WIAS_API HRESULT WINAPI wiasSetValidListLong(BYTE* pWiasContext, PROPID propid, ULONG ulCount, LONG lNom,
                                             LONG* plValues);
WIAS_API HRESULT WINAPI wiasSetValidListStr(BYTE* pWiasContext, PROPID propid, ULONG ulCount, BSTR bstrNom,
                                            BSTR* pbstrValues);
WIAS_API HRESULT WINAPI wiasSetValidRangeFloat(BYTE* pWiasContext, PROPID propid, FLOAT fMin, FLOAT fNom, FLOAT fMax,
                                               FLOAT fStep);
WIAS_API HRESULT WINAPI wiasSetValidRangeLong(BYTE* pWiasContext, PROPID propid, LONG lMin, LONG lNom, LONG lMax,
                                              LONG lStep);

/* ---- Validation, for use in drvValidateItemProperties. "Changed" means written, even with the same value. ---- */

/* Covers the thirteen standard scan properties and pProps. Free it with wiasFreePropContext. */
WIAS_API HRESULT WINAPI wiasCreatePropContext(ULONG cPropSpec, PROPSPEC* pPropSpec, ULONG cProps, PROPID* pProps,
                                              WIA_PROPERTY_CONTEXT* pContext);
WIAS_API HRESULT WINAPI wiasFreePropContext(WIA_PROPERTY_CONTEXT* pContext);
/* Both give E_INVALIDARG for an id that the context does not cover. */
WIAS_API HRESULT WINAPI wiasIsPropChanged(PROPID propid, WIA_PROPERTY_CONTEXT* pContext, BOOL* pbChanged);
WIAS_API HRESULT WINAPI wiasSetPropChanged(PROPID propid, WIA_PROPERTY_CONTEXT* pContext, BOOL bChanged);
/* E_INVALIDARG if the current value is not valid, unless bNoValidation is set. */
WIAS_API HRESULT WINAPI wiasGetChangedValueFloat(BYTE* pWiasContext, WIA_PROPERTY_CONTEXT* pContext, BOOL bNoValidation,
                                                 PROPID propID, WIAS_CHANGED_VALUE_INFO* pInfo);
WIAS_API HRESULT WINAPI wiasGetChangedValueGuid(BYTE* pWiasContext, WIA_PROPERTY_CONTEXT* pContext, BOOL bNoValidation,
                                                PROPID propID, WIAS_CHANGED_VALUE_INFO* pInfo);
WIAS_API HRESULT WINAPI wiasGetChangedValueLong(BYTE* pWiasContext, WIA_PROPERTY_CONTEXT* pContext, BOOL bNoValidation,
                                                PROPID propID, WIAS_CHANGED_VALUE_INFO* pInfo);
/* The caller frees both strings with SysFreeString. */
WIAS_API HRESULT WINAPI wiasGetChangedValueStr(BYTE* pWiasContext, WIA_PROPERTY_CONTEXT* pContext, BOOL bNoValidation,
                                               PROPID propID, WIAS_CHANGED_VALUE_INFO* pInfo);
/* Fits positions and extents to the resolution and to a bed whose size is in thousandths of an inch. */
WIAS_API HRESULT WINAPI wiasUpdateScanRect(BYTE* pWiasContext, WIA_PROPERTY_CONTEXT* pContext, LONG lWidth,
                                           LONG lHeight);
/* Fits WIA_IPA_FORMAT to a changed WIA_IPA_TYMED. Calls drvGetWiaFormatInfo on this thread. */
WIAS_API HRESULT WINAPI wiasUpdateValidFormat(BYTE* pWiasContext, WIA_PROPERTY_CONTEXT* pContext,
                                              IWiaMiniDrv* pIMiniDrv);
/* E_INVALIDARG if a value is outside its flags or list, or outside or off the step of its range. */
WIAS_API HRESULT WINAPI wiasValidateItemProperties(BYTE* pWiasContext, ULONG nPropSpec, const PROPSPEC* pPropSpec);

/* ---- Image data. ---- */

/* Describes the item's image in pmdtc, and writes a bitmap's header to pTransferBuffer if that is set. */
WIAS_API HRESULT WINAPI wiasGetImageInformation(BYTE* pWiasContext, LONG lFlags, PMINIDRV_TRANSFER_CONTEXT pmdtc);
/* Scales to the given size, or to 50 dpi if that is zero. Allocates a null pDestBuffer: use CoTaskMemFree. */
WIAS_API HRESULT WINAPI wiasDownSampleBuffer(LONG lFlags, WIAS_DOWN_SAMPLE_INFO* pInfo);
/* Expands WIA_DPS_ENDORSER_STRING into the BSTR at *pOutputString, or into a new one for the caller if that is null. */
WIAS_API HRESULT WINAPI wiasParseEndorserString(BYTE* pWiasContext, LONG lFlags, WIAS_ENDORSER_INFO* pInfo,
                                                BSTR* pOutputString);
/* The rest are for use during drvAcquireItemData. This one ends a page of a memory transfer. */
WIAS_API HRESULT WINAPI wiasSendEndOfPage(BYTE* pWiasContext, LONG lPageCount, PMINIDRV_TRANSFER_CONTEXT pmdtc);
/* Writes lItemSize bytes from pTransferBuffer at the file's position. */
WIAS_API HRESULT WINAPI wiasWriteBufToFile(LONG lFlags, PMINIDRV_TRANSFER_CONTEXT pmdtc);
/*
 * For TIFF with TYMED_MULTIPAGE_FILE, adds a page: pTransferBuffer holds lHeaderSize bytes that are skipped, then
 * lLines rows of cbWidthInBytes, top row first, red before blue, with 0 for black. Otherwise as wiasWriteBufToFile.
 */
WIAS_API HRESULT WINAPI wiasWritePageBufToFile(PMINIDRV_TRANSFER_CONTEXT pmdtc);
WIAS_API HRESULT WINAPI wiasWritePageBufToStream(PMINIDRV_TRANSFER_CONTEXT pmdtc, IStream* pstream);
