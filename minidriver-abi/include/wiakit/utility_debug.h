/* The wiauDbg functions. Messages go to the daemon's log and the trace, filtered by the module's debug flags. */
#pragma once

#include <stdarg.h>
#include <stdio.h>
#include <wiakit/logging.h>

#define WIAUDBG_ERRORS 0x00000001
#define WIAUDBG_WARNINGS 0x00000002
#define WIAUDBG_TRACES 0x00000004
#define WIAUDBG_FNS 0x00000008
#define WIAUDBG_DUMP 0x00000010
/* The trace has the time and thread of every message, and there is one destination, so these five change nothing. */
#define WIAUDBG_PRINT_TIME 0x08000000
#define WIAUDBG_PRINT_INFO 0x10000000
#define WIAUDBG_DONT_LOG_TO_DEBUGGER 0x20000000
#define WIAUDBG_DONT_LOG_TO_FILE 0x40000000
#define WIAUDBG_BREAK_ON_ERRORS 0x80000000
#define WIAUDBG_DONT_LOG (WIAUDBG_DONT_LOG_TO_FILE | WIAUDBG_DONT_LOG_TO_DEBUGGER)
#define WIAUDBG_DEFAULT_FLAGS (WIAUDBG_ERRORS | WIAUDBG_WARNINGS | WIAUDBG_TRACES | WIAUDBG_FNS | WIAUDBG_DUMP)

/* The format letter for a TCHAR string. */
#ifdef UNICODE
#define WIAU_DEBUG_TSTR "S"
#else
#define WIAU_DEBUG_TSTR "s"
#endif

extern "C" {
// NOLINTNEXTLINE(misc-definitions-in-headers): the linker keeps one per module.
WIA_ONE_DEFINITION DWORD g_dwDebugFlags = WIAUDBG_DEFAULT_FLAGS;
}

inline void wiauDbgInit(HINSTANCE /* hInstance */) { g_dwDebugFlags = WIAUDBG_DEFAULT_FLAGS; }

/* Returns the previous flags. */
inline DWORD wiauDbgSetFlags(DWORD flags) {
    const DWORD previous = g_dwDebugFlags;
    g_dwDebugFlags = flags;
    return previous;
}

inline void wiauDbgHelper(LPCSTR prefix, LPCSTR fname, LPCSTR fmt, va_list marker) {
    if ((g_dwDebugFlags & WIAUDBG_DONT_LOG) == WIAUDBG_DONT_LOG) return;
    char text[1024] = {};
    if (fmt) _vsnprintf(text, sizeof text - 1, fmt, marker);
    const bool named = fname && *fname;
    const auto log = prefix && strncmp(prefix, "ERROR", 5) == 0 ? wiasDebugError : wiasDebugTrace;
    log(nullptr, "%s%s%s%s", prefix ? prefix : "", named ? fname : "", named ? ": " : "", text);
}

inline void wiauDbgIfEnabled(DWORD flags, LPCSTR prefix, LPCSTR fname, LPCSTR fmt, va_list marker) {
    if (g_dwDebugFlags & flags) wiauDbgHelper(prefix, fname, fmt, marker);
}

inline void wiauDbgLegacyHresult2(HINSTANCE hInstance, HRESULT hr) {
    const bool silent = (g_dwDebugFlags & WIAUDBG_DONT_LOG) == WIAUDBG_DONT_LOG;
    if (!silent && (g_dwDebugFlags & WIAUDBG_ERRORS)) wiasPrintDebugHResult(hInstance, hr);
}

inline void __cdecl wiauDbgHelper2(LPCSTR prefix, LPCSTR fname, LPCSTR fmt, ...) {
    va_list marker;
    va_start(marker, fmt);
    wiauDbgHelper(prefix, fname, fmt, marker);
    va_end(marker);
}

inline void __cdecl wiauDbgFlags(DWORD flags, LPCSTR prefix, LPCSTR fname, LPCSTR fmt, ...) {
    va_list marker;
    va_start(marker, fmt);
    wiauDbgIfEnabled(flags, prefix, fname, fmt, marker);
    va_end(marker);
}

/* Defines a variadic function whose parameters end with `fmt`. */
#define WIAU_DEFINE_LOGGER(name, flag, prefix, function, ...)  \
    inline void __cdecl name(__VA_ARGS__, ...) {               \
        va_list marker;                                        \
        va_start(marker, fmt);                                 \
        wiauDbgIfEnabled(flag, prefix, function, fmt, marker); \
        va_end(marker);                                        \
    }

WIAU_DEFINE_LOGGER(wiauDbgError, WIAUDBG_ERRORS, "ERROR ", fname, LPCSTR fname, LPCSTR fmt)
WIAU_DEFINE_LOGGER(wiauDbgWarning, WIAUDBG_WARNINGS, "WARN ", fname, LPCSTR fname, LPCSTR fmt)
WIAU_DEFINE_LOGGER(wiauDbgTrace, WIAUDBG_TRACES, "", fname, LPCSTR fname, LPCSTR fmt)
WIAU_DEFINE_LOGGER(wiauDbgDump, WIAUDBG_DUMP, "", fname, LPCSTR fname, LPCSTR fmt)
WIAU_DEFINE_LOGGER(wiauDbgLegacyError, WIAUDBG_ERRORS, "ERROR ", "", LPCSTR fmt)
WIAU_DEFINE_LOGGER(wiauDbgLegacyWarning, WIAUDBG_WARNINGS, "WARN ", "", LPCSTR fmt)
WIAU_DEFINE_LOGGER(wiauDbgLegacyTrace, WIAUDBG_TRACES, "", "", LPCSTR fmt)
WIAU_DEFINE_LOGGER(wiauDbgLegacyError2, WIAUDBG_ERRORS, "ERROR ", "", HINSTANCE, LPCSTR fmt)
WIAU_DEFINE_LOGGER(wiauDbgLegacyTrace2, WIAUDBG_TRACES, "", "", HINSTANCE, LPCSTR fmt)

inline void __cdecl wiauDbgErrorHr(HRESULT hr, LPCSTR fname, LPCSTR fmt, ...) {
    va_list marker;
    va_start(marker, fmt);
    wiauDbgIfEnabled(WIAUDBG_ERRORS, "ERROR ", fname, fmt, marker);
    wiauDbgLegacyHresult2(nullptr, hr);
    va_end(marker);
}

/* Logs the entry to a function and the exit from it. The name must outlive the object. */
class CWiauDbgFn {
public:
    explicit CWiauDbgFn(LPCSTR fn) : name_(fn) { wiauDbgFlags(WIAUDBG_FNS, "", name_, "entering"); }
    CWiauDbgFn(const CWiauDbgFn&) = delete;
    CWiauDbgFn& operator=(const CWiauDbgFn&) = delete;
    ~CWiauDbgFn() { wiauDbgFlags(WIAUDBG_FNS, "", name_, "leaving"); }

private:
    LPCSTR name_;
};

#define DBG_FN(name) CWiauDbgFn wiau_scope_log(name)
