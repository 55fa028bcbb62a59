/* IStiUSD, the half of a minidriver that is loaded first, and the control object that it is given. */
#pragma once

#include <sti.h>

/* dwVersion selects the driver model: STI_VERSION_3 is WIA 2.0, STI_VERSION is WIA 1.0. */
typedef struct _STI_USD_CAPS {
    DWORD dwVersion;
    DWORD dwGenericCaps;
} STI_USD_CAPS, *PSTI_USD_CAPS;

typedef DWORD USD_CONTROL_CODE;

WIA_INTERFACE(IStiDeviceControl, 0x128a9860, 0x52dc, 0x11d0, 0x9edf, 0x444553540000);
WIA_INTERFACE(IStiUSD, 0x0c9bb460, 0x51ac, 0x11d0, 0x90ea, 0x00aa0060f86c);
typedef IStiDeviceControl* PSTIDEVICECONTROL;
typedef IStiUSD* PSTIUSD;

/*
 * Implemented by the service and lent to IStiUSD::Initialize: add a reference to keep it. Any thread may call it,
 * with or without the lock. All buffers stay the caller's.
 */
// clang-format off
#undef INTERFACE
#define INTERFACE IStiDeviceControl
DECLARE_INTERFACE_(IStiDeviceControl, IUnknown) {
    WIA_IUNKNOWN_SLOTS
    /* The service has done this already: STIERR_ALREADY_INITIALIZED. */
    STDMETHOD(Initialize)(THIS_ DWORD dwDeviceType, DWORD dwMode, LPCWSTR pwszPortName, DWORD dwFlags) PURE;
    /*
     * On usbscan's port these five are ReadFile, WriteFile and DeviceIoControl, with commands and data on the same
     * pipes. On any other port they give STIERR_UNSUPPORTED.
     */
    STDMETHOD(RawReadData)(THIS_ LPVOID lpBuffer, LPDWORD lpdwNumberOfBytes, LPOVERLAPPED lpOverlapped) PURE;
    STDMETHOD(RawWriteData)(THIS_ LPVOID lpBuffer, DWORD nNumberOfBytes, LPOVERLAPPED lpOverlapped) PURE;
    STDMETHOD(RawReadCommand)(THIS_ LPVOID lpBuffer, LPDWORD lpdwNumberOfBytes, LPOVERLAPPED lpOverlapped) PURE;
    STDMETHOD(RawWriteCommand)(THIS_ LPVOID lpBuffer, DWORD nNumberOfBytes, LPOVERLAPPED lpOverlapped) PURE;
    STDMETHOD(RawDeviceControl)(THIS_ USD_CONTROL_CODE EscapeFunction, LPVOID lpInData, DWORD cbInDataSize,
                                LPVOID pOutData, DWORD dwOutDataSize, LPDWORD pdwActualData) PURE;
    /* The code last given to WriteToErrorLog. */
    STDMETHOD(GetLastError)(THIS_ LPDWORD lpdwLastError) PURE;
    /* The size counts characters, the terminator included. */
    STDMETHOD(GetMyDevicePortName)(THIS_ LPWSTR lpszDevicePath, DWORD cwDevicePathSize) PURE;
    /* The handle of the five above, which stays the service's; or STIERR_UNSUPPORTED. */
    STDMETHOD(GetMyDeviceHandle)(THIS_ LPHANDLE lph) PURE;
    /* Always STI_DEVICE_CREATE_BOTH. */
    STDMETHOD(GetMyDeviceOpenMode)(THIS_ LPDWORD pdwOpenMode) PURE;
    /* Goes to the daemon's log and the trace. dwMessageType is an STI_TRACE value. */
    STDMETHOD(WriteToErrorLog)(THIS_ DWORD dwMessageType, LPCWSTR pszMessage, DWORD dwErrorCode) PURE;
};

/*
 * Implemented by the driver. The service makes one call at a time, on any of its threads; a call that the driver
 * causes through IStiDevice arrives on the driver's own thread. "Locked" means between LockDevice and UnLockDevice.
 * Pointers are lent for the call unless stated.
 */
#undef INTERFACE
#define INTERFACE IStiUSD
DECLARE_INTERFACE_(IStiUSD, IUnknown) {
    WIA_IUNKNOWN_SLOTS
    /* The first call, unlocked. A failure ends the load. The key stays the service's: do not close it. */
    STDMETHOD(Initialize)(THIS_ PSTIDEVICECONTROL pHelDcb, DWORD dwStiVersion, HKEY hParametersKey) PURE;
    /* The second call, unlocked. A failure ends the load. */
    STDMETHOD(GetCapabilities)(THIS_ PSTI_USD_CAPS pDevCaps) PURE;
    /* Locked, except once while loading. Asks for the online state or, when polling, for pending events. */
    STDMETHOD(GetStatus)(THIS_ PSTI_DEVICE_STATUS pDevStatus) PURE;
    /* These three are locked, and come from a client. */
    STDMETHOD(DeviceReset)(THIS) PURE;
    STDMETHOD(Diagnostic)(THIS_ LPSTI_DIAG pBuffer) PURE;
    STDMETHOD(Escape)(THIS_ STI_RAW_CONTROL_CODE EscapeFunction, LPVOID lpInData, DWORD cbInDataSize,
                      LPVOID pOutData, DWORD cbOutDataSize, LPDWORD pdwActualData) PURE;
    /* Locked or not. */
    STDMETHOD(GetLastError)(THIS_ LPDWORD pdwLastDeviceError) PURE;
    /* The device-wide lock is held during both. The first pair comes before the driver has an IStiDevice. */
    STDMETHOD(LockDevice)(THIS) PURE;
    STDMETHOD(UnLockDevice)(THIS) PURE;
    /* These four are locked, and come only through IStiDevice. */
    STDMETHOD(RawReadData)(THIS_ LPVOID lpBuffer, LPDWORD lpdwNumberOfBytes, LPOVERLAPPED lpOverlapped) PURE;
    STDMETHOD(RawWriteData)(THIS_ LPVOID lpBuffer, DWORD nNumberOfBytes, LPOVERLAPPED lpOverlapped) PURE;
    STDMETHOD(RawReadCommand)(THIS_ LPVOID lpBuffer, LPDWORD lpdwNumberOfBytes, LPOVERLAPPED lpOverlapped) PURE;
    STDMETHOD(RawWriteCommand)(THIS_ LPVOID lpBuffer, DWORD nNumberOfBytes, LPOVERLAPPED lpOverlapped) PURE;
    /* Unlocked. Keep the auto-reset event and set it, from any thread, until a null one arrives. Never close it. */
    STDMETHOD(SetNotificationHandle)(THIS_ HANDLE hEvent) PURE;
    /* Once per signal (unlocked) or pending poll (locked). STIERR_NOEVENTS reports a false alarm. */
    STDMETHOD(GetNotificationData)(THIS_ LPSTINOTIFY lpNotify) PURE;
    /* Locked or not. Asked after a failure that drvGetDeviceErrorStr has no text for. */
    STDMETHOD(GetLastErrorInfo)(THIS_ STI_ERROR_INFO* pLastErrorInfo) PURE;
};
#undef INTERFACE
// clang-format on
