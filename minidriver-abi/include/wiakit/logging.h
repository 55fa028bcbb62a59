/*
 * Driver logging. Messages go to the daemon's log and the trace, in every build. Any thread may log, with or without
 * the lock. Formats are those of Windows: %ws is a wide string, and %ld has 32 bits.
 */
#pragma once

#include <wiakit/base.h>

#define WIALOG_TRACE 0x00000001
#define WIALOG_WARNING 0x00000002
#define WIALOG_ERROR 0x00000004
#define WIALOG_NO_RESOURCE_ID 0
#define WIALOG_NO_LEVEL 0
#define WIALOG_LEVEL1 1
#define WIALOG_LEVEL2 2
#define WIALOG_LEVEL3 3
#define WIALOG_LEVEL4 4

WIA_INTERFACE(IWiaLog, 0xa00c10b6, 0x82a1, 0x452f, 0x8b6c, 0x86062aad6890);
WIA_INTERFACE(IWiaLogEx, 0xaf1f22ac, 0x7a40, 0x4787, 0xb421, 0xaeb47a1fbd0b);

/* Log frees a text that came from wiasFormatArgs. Any other text stays the caller's. */
// clang-format off
#undef INTERFACE
#define INTERFACE IWiaLog
DECLARE_INTERFACE_(IWiaLog, IUnknown) {
    WIA_IUNKNOWN_SLOTS
    STDMETHOD(InitializeLog)(THIS_ LONG hInstance) PURE;
    STDMETHOD(hResult)(THIS_ HRESULT hResult) PURE;
    STDMETHOD(Log)(THIS_ LONG lFlags, LONG lResID, LONG lDetail, BSTR bstrText) PURE;
};

#undef INTERFACE
#define INTERFACE IWiaLogEx
DECLARE_INTERFACE_(IWiaLogEx, IUnknown) {
    WIA_IUNKNOWN_SLOTS
    STDMETHOD(InitializeLogEx)(THIS_ BYTE* hInstance) PURE;
    STDMETHOD(hResult)(THIS_ HRESULT hResult) PURE;
    STDMETHOD(Log)(THIS_ LONG lFlags, LONG lResID, LONG lDetail, BSTR bstrText) PURE;
    STDMETHOD(hResultEx)(THIS_ LONG lMethodId, HRESULT hResult) PURE;
    STDMETHOD(LogEx)(THIS_ LONG lMethodId, LONG lFlags, LONG lResID, LONG lDetail, BSTR bstrText) PURE;
};
#undef INTERFACE
// clang-format on

/* The caller releases the object, which also answers for IWiaLog. */
WIAS_API HRESULT WINAPI wiasCreateLogInstance(BYTE* pModuleHandle, IWiaLogEx** ppIWiaLogEx);
WIAS_API void __cdecl wiasDebugError(HINSTANCE hInstance, LPCSTR pszFormat, ...);
WIAS_API void __cdecl wiasDebugTrace(HINSTANCE hInstance, LPCSTR pszFormat, ...);
/* Pass the result to Log, which frees it. */
WIAS_API BSTR __cdecl wiasFormatArgs(LPCSTR lpszFormat, ...);
WIAS_API void WINAPI wiasPrintDebugHResult(HINSTANCE hInstance, HRESULT hr);

/* Arguments come in their own parentheses: WIAS_TRACE((g_hInst, "page %d", page)). */
#define WIAS_TRACE(arguments) wiasDebugTrace arguments
#define WIAS_ERROR(arguments) wiasDebugError arguments
#define WIAS_HRESULT(arguments) wiasPrintDebugHResult arguments
#define WIAS_ASSERT(instance, condition) \
    ((condition) ? (void)0 : wiasDebugError(instance, "assertion failed at %s:%d: %s", __FILE__, __LINE__, #condition))

#if defined(__cplusplus) && !defined(CINTERFACE)
#define WIA_LOG_CALL(log, method, ...) ((log) ? (void)(log)->method(__VA_ARGS__) : (void)0)
#else
#define WIA_LOG_CALL(log, method, ...) ((log) ? (void)(log)->lpVtbl->method(log, __VA_ARGS__) : (void)0)
#endif
#define WIAS_LTRACE(log, id, detail, arguments) \
    WIA_LOG_CALL(log, Log, WIALOG_TRACE, id, detail, wiasFormatArgs arguments)
#define WIAS_LWARNING(log, id, arguments) \
    WIA_LOG_CALL(log, Log, WIALOG_WARNING, id, WIALOG_NO_LEVEL, wiasFormatArgs arguments)
#define WIAS_LERROR(log, id, arguments) \
    WIA_LOG_CALL(log, Log, WIALOG_ERROR, id, WIALOG_NO_LEVEL, wiasFormatArgs arguments)
#define WIAS_LHRESULT(log, hr) WIA_LOG_CALL(log, hResult, hr)

#if defined(__cplusplus) && !defined(CINTERFACE)
extern "C++" {
/* Logs the entry to a scope and the exit from it. The log and the message must outlive the object. */
template <class Log>
class WiaScopeLog {
public:
    WiaScopeLog(Log* log, INT id, INT detail, const CHAR* message, LONG /* method id */ = 0)
        : log_(log), id_(id), detail_(detail), message_(message) {
        WIAS_LTRACE(log_, id_, detail_, ("%s, entering", message_));
    }
    WiaScopeLog(const WiaScopeLog&) = delete;
    WiaScopeLog& operator=(const WiaScopeLog&) = delete;
    ~WiaScopeLog() { WIAS_LTRACE(log_, id_, detail_, ("%s, leaving", message_)); }

private:
    Log* log_;
    INT id_;
    INT detail_;
    const CHAR* message_;
};
using CWiaLogProc = WiaScopeLog<IWiaLog>;
using CWiaLogProcEx = WiaScopeLog<IWiaLogEx>;
}
#endif
