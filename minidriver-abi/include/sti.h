/* The still image (STI) layer beneath WIA: device status, and the device object that the service lends a driver. */
#pragma once

#include <stireg.h>
#include <stierr.h>
#include <wiakit/sti_constants.h>

typedef enum _STI_DEVICE_MJ_TYPE {
    StiDeviceTypeDefault = 0,
    StiDeviceTypeScanner = 1,
    StiDeviceTypeDigitalCamera = 2,
    StiDeviceTypeStreamingVideo = 3
} STI_DEVICE_MJ_TYPE;

typedef DWORD STI_DEVICE_TYPE;
typedef DWORD STI_RAW_CONTROL_CODE;

#define GET_STIDEVICE_TYPE(type) HIWORD(type)
#define GET_STIDEVICE_SUBTYPE(type) LOWORD(type)
#define GET_STIVER_MAJOR(version) (HIWORD(version) & ~STI_VERSION_FLAG_MASK)
#define GET_STIVER_MINOR(version) LOWORD(version)
#define MAX_NOTIFICATION_DATA 64

WIA_DEFINE_GUID(GUID_DeviceArrivedLaunch, 0x740d9ee6, 0x70f1, 0x11d1, 0xad10, 0x00a02438ad48);
WIA_DEFINE_GUID(GUID_ScanImage, 0xa6c5a715, 0x8c6e, 0x11d2, 0x977a, 0x0000f87a926f);
WIA_DEFINE_GUID(GUID_ScanPrintImage, 0xb441f425, 0x8c6e, 0x11d2, 0x977a, 0x0000f87a926f);
WIA_DEFINE_GUID(GUID_ScanFaxImage, 0xc00eb793, 0x8c6e, 0x11d2, 0x977a, 0x0000f87a926f);
WIA_DEFINE_GUID(GUID_STIUserDefined1, 0xc00eb795, 0x8c6e, 0x11d2, 0x977a, 0x0000f87a926f);
WIA_DEFINE_GUID(GUID_STIUserDefined2, 0xc77ae9c5, 0x8c6e, 0x11d2, 0x977a, 0x0000f87a926f);
WIA_DEFINE_GUID(GUID_STIUserDefined3, 0xc77ae9c6, 0x8c6e, 0x11d2, 0x977a, 0x0000f87a926f);

typedef struct _STI_DEV_CAPS {
    DWORD dwGeneric;
} STI_DEV_CAPS, *PSTI_DEV_CAPS;

/* The caller sets dwSize and StatusMask; the driver fills in what the mask asks for. */
typedef struct _STI_DEVICE_STATUS {
    DWORD dwSize;
    DWORD StatusMask;
    DWORD dwOnlineState;
    DWORD dwHardwareStatusCode;
    DWORD dwEventHandlingState;
    DWORD dwPollingInterval;
} STI_DEVICE_STATUS, *PSTI_DEVICE_STATUS;

typedef struct _ERROR_INFOW {
    DWORD dwSize;
    DWORD dwGenericError;
    DWORD dwVendorError;
    WCHAR szExtendedErrorText[255];
} STI_ERROR_INFOW, *PSTI_ERROR_INFOW, STI_ERROR_INFO, *PSTI_ERROR_INFO;

typedef struct _STI_DIAG {
    DWORD dwSize;
    DWORD dwBasicDiagCode;
    DWORD dwVendorDiagCode;
    DWORD dwStatusMask;
    STI_ERROR_INFO sErrorInfo;
} STI_DIAG, *LPSTI_DIAG, DIAG, *LPDIAG;

typedef struct _STISUBSCRIBE {
    DWORD dwSize;
    DWORD dwFlags;
    DWORD dwFilter;
    HWND hWndNotify;
    HANDLE hEvent;
    UINT uiNotificationMessage;
} STISUBSCRIBE, *LPSTISUBSCRIBE;

typedef struct _STINOTIFY {
    DWORD dwSize;
    GUID guidNotificationCode;
    BYTE abNotificationData[MAX_NOTIFICATION_DATA];
} STINOTIFY, *LPSTINOTIFY;

WIA_INTERFACE(IStiDevice, 0x6cfa5a80, 0x2dc8, 0x11d0, 0x90ea, 0x00aa0060f86c);
typedef IStiDevice *PSTIDEVICE, *LPSTILLIMAGEDEVICE;

/*
 * Implemented by the service and passed to drvInitializeWia. One object serves all connections and outlives the
 * driver, so it may be cached without a reference. Any thread may call it. All buffers stay the caller's.
 */
// clang-format off
#undef INTERFACE
#define INTERFACE IStiDevice
DECLARE_INTERFACE_(IStiDevice, IUnknown) {
    WIA_IUNKNOWN_SLOTS
    /* The service has done this already: STIERR_ALREADY_INITIALIZED. */
    STDMETHOD(Initialize)(THIS_ HINSTANCE hinst, LPCWSTR pwszDeviceName, DWORD dwVersion, DWORD dwMode) PURE;
    /* Needs no lock. */
    STDMETHOD(GetCapabilities)(THIS_ PSTI_DEV_CAPS pDevCaps) PURE;
    /* These four need the lock, or give STIERR_NEEDS_LOCK. They reach the IStiUSD method of the same name. */
    STDMETHOD(GetStatus)(THIS_ PSTI_DEVICE_STATUS pDevStatus) PURE;
    STDMETHOD(DeviceReset)(THIS) PURE;
    STDMETHOD(Diagnostic)(THIS_ LPSTI_DIAG pBuffer) PURE;
    STDMETHOD(Escape)(THIS_ STI_RAW_CONTROL_CODE EscapeFunction, LPVOID lpInData, DWORD cbInDataSize,
                      LPVOID pOutData, DWORD dwOutDataSize, LPDWORD pdwActualData) PURE;
    /* Needs no lock. */
    STDMETHOD(GetLastError)(THIS_ LPDWORD pdwLastDeviceError) PURE;
    /*
     * Takes the device-wide lock, then calls IStiUSD::LockDevice on this thread. STIERR_DEVICE_LOCKED after
     * dwTimeOut milliseconds. The holder may lock again; IStiUSD hears only of the outermost level.
     */
    STDMETHOD(LockDevice)(THIS_ DWORD dwTimeOut) PURE;
    /* On the thread that locked. Calls IStiUSD::UnLockDevice, then drops the lock. */
    STDMETHOD(UnLockDevice)(THIS) PURE;
    /* These four need the lock, and reach IStiUSD. */
    STDMETHOD(RawReadData)(THIS_ LPVOID lpBuffer, LPDWORD lpdwNumberOfBytes, LPOVERLAPPED lpOverlapped) PURE;
    STDMETHOD(RawWriteData)(THIS_ LPVOID lpBuffer, DWORD nNumberOfBytes, LPOVERLAPPED lpOverlapped) PURE;
    STDMETHOD(RawReadCommand)(THIS_ LPVOID lpBuffer, LPDWORD lpdwNumberOfBytes, LPOVERLAPPED lpOverlapped) PURE;
    STDMETHOD(RawWriteCommand)(THIS_ LPVOID lpBuffer, DWORD nNumberOfBytes, LPOVERLAPPED lpOverlapped) PURE;
    /* Subscription is for STI applications. A driver, as the source of events, gets STIERR_UNSUPPORTED. */
    STDMETHOD(Subscribe)(THIS_ LPSTISUBSCRIBE lpSubscribe) PURE;
    STDMETHOD(GetLastNotificationData)(THIS_ LPSTINOTIFY lpNotify) PURE;
    STDMETHOD(UnSubscribe)(THIS) PURE;
    /* Needs no lock. */
    STDMETHOD(GetLastErrorInfo)(THIS_ STI_ERROR_INFO* pLastErrorInfo) PURE;
};
#undef INTERFACE
// clang-format on
