/* COM: the macros that declare an interface for C and C++, the base interfaces, and task memory. */
#pragma once

#include <win32/errors.h>
#include <win32/guid.h>

#define STDMETHODCALLTYPE
#define STDAPICALLTYPE
#define STDMETHODIMP HRESULT
#define STDMETHODIMP_(type) type
#define STDAPI WINBASEAPI HRESULT
#define STDAPI_(type) WINBASEAPI type

#if defined(__cplusplus) && !defined(CINTERFACE)
#define STDMETHOD(name) virtual HRESULT name
#define STDMETHOD_(type, name) virtual type name
#define PURE = 0
#define THIS_
#define THIS
#define DECLARE_INTERFACE(name) struct __attribute__((visibility("default"))) name
#define DECLARE_INTERFACE_(name, base) DECLARE_INTERFACE(name) : public base
#define WIN32_INHERITED(slots)
#else
#define STDMETHOD(name) HRESULT(*name)
#define STDMETHOD_(type, name) type(*name)
#define PURE
#define THIS_ INTERFACE *This,
#define THIS INTERFACE* This
#define DECLARE_INTERFACE(name)           \
    typedef struct name##Vtbl name##Vtbl; \
    struct name {                         \
        const name##Vtbl* lpVtbl;         \
    };                                    \
    struct name##Vtbl
#define DECLARE_INTERFACE_(name, base) DECLARE_INTERFACE(name)
#define WIN32_INHERITED(slots) slots
#endif

typedef struct IUnknown IUnknown, *LPUNKNOWN;
typedef struct IClassFactory IClassFactory, *LPCLASSFACTORY;
typedef struct ISequentialStream ISequentialStream;
typedef struct IStream IStream, *LPSTREAM;

DEFINE_GUID(IID_IUnknown, 0, 0, 0, 0xC0, 0, 0, 0, 0, 0, 0, 0x46);
DEFINE_GUID(IID_IClassFactory, 1, 0, 0, 0xC0, 0, 0, 0, 0, 0, 0, 0x46);
DEFINE_GUID(IID_IStream, 0xC, 0, 0, 0xC0, 0, 0, 0, 0, 0, 0, 0x46);
DEFINE_GUID(IID_ISequentialStream, 0x0C733A30, 0x2A1C, 0x11CE, 0xAD, 0xE5, 0x00, 0xAA, 0x00, 0x44, 0x77, 0x3D);

enum { TYMED_NULL = 0, TYMED_HGLOBAL = 1, TYMED_FILE = 2, TYMED_ISTREAM = 4 };
enum { STREAM_SEEK_SET = 0, STREAM_SEEK_CUR = 1, STREAM_SEEK_END = 2 };
enum { STATFLAG_DEFAULT = 0, STATFLAG_NONAME = 1 };
enum { STGTY_STREAM = 2 };
enum { STGC_DEFAULT = 0 };
enum { STGM_READ = 0, STGM_WRITE = 1, STGM_READWRITE = 2 };

typedef struct tagSTATSTG {
    LPOLESTR pwcsName;
    DWORD type;
    ULARGE_INTEGER cbSize;
    FILETIME mtime;
    FILETIME ctime;
    FILETIME atime;
    DWORD grfMode;
    DWORD grfLocksSupported;
    CLSID clsid;
    DWORD grfStateBits;
    DWORD reserved;
} STATSTG;

// clang-format off
#define WIN32_IUNKNOWN_SLOTS \
    STDMETHOD(QueryInterface)(THIS_ REFIID riid, void** ppvObject) PURE; \
    STDMETHOD_(ULONG, AddRef)(THIS) PURE; \
    STDMETHOD_(ULONG, Release)(THIS) PURE;
#define WIN32_ISEQUENTIALSTREAM_SLOTS \
    STDMETHOD(Read)(THIS_ void* pv, ULONG cb, ULONG* pcbRead) PURE; \
    STDMETHOD(Write)(THIS_ const void* pv, ULONG cb, ULONG* pcbWritten) PURE;

#define INTERFACE IUnknown
DECLARE_INTERFACE(IUnknown) {
    WIN32_IUNKNOWN_SLOTS
};

#undef INTERFACE
#define INTERFACE IClassFactory
DECLARE_INTERFACE_(IClassFactory, IUnknown) {
    WIN32_INHERITED(WIN32_IUNKNOWN_SLOTS)
    STDMETHOD(CreateInstance)(THIS_ IUnknown* pUnkOuter, REFIID riid, void** ppvObject) PURE;
    STDMETHOD(LockServer)(THIS_ BOOL fLock) PURE;
};

#undef INTERFACE
#define INTERFACE ISequentialStream
DECLARE_INTERFACE_(ISequentialStream, IUnknown) {
    WIN32_INHERITED(WIN32_IUNKNOWN_SLOTS)
    WIN32_ISEQUENTIALSTREAM_SLOTS
};

#undef INTERFACE
#define INTERFACE IStream
DECLARE_INTERFACE_(IStream, ISequentialStream) {
    WIN32_INHERITED(WIN32_IUNKNOWN_SLOTS WIN32_ISEQUENTIALSTREAM_SLOTS)
    STDMETHOD(Seek)(THIS_ LARGE_INTEGER dlibMove, DWORD dwOrigin, ULARGE_INTEGER* plibNewPosition) PURE;
    STDMETHOD(SetSize)(THIS_ ULARGE_INTEGER libNewSize) PURE;
    STDMETHOD(CopyTo)(THIS_ IStream* pstm, ULARGE_INTEGER cb, ULARGE_INTEGER* pcbRead,
                      ULARGE_INTEGER* pcbWritten) PURE;
    STDMETHOD(Commit)(THIS_ DWORD grfCommitFlags) PURE;
    STDMETHOD(Revert)(THIS) PURE;
    STDMETHOD(LockRegion)(THIS_ ULARGE_INTEGER libOffset, ULARGE_INTEGER cb, DWORD dwLockType) PURE;
    STDMETHOD(UnlockRegion)(THIS_ ULARGE_INTEGER libOffset, ULARGE_INTEGER cb, DWORD dwLockType) PURE;
    STDMETHOD(Stat)(THIS_ STATSTG* pstatstg, DWORD grfStatFlag) PURE;
    STDMETHOD(Clone)(THIS_ IStream** ppstm) PURE;
};
#undef INTERFACE
// clang-format on

WINBASEAPI LPVOID CoTaskMemAlloc(SIZE_T size);
WINBASEAPI LPVOID CoTaskMemRealloc(LPVOID block, SIZE_T size);
WINBASEAPI void CoTaskMemFree(LPVOID block);

/* What a driver exports. Declared here so that the definitions get C linkage and stay visible. */
STDAPI DllGetClassObject(REFCLSID rclsid, REFIID riid, LPVOID* ppv);
STDAPI DllCanUnloadNow(void);
