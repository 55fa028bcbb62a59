#include "flatbed_link.hpp"

#include "call_log.hpp"

HRESULT wiadCallDriver(const char* name, const char* subject, bool waits, wia::CallBody body, void* context) noexcept {
    wia::Call call(wia::CallRecord::Callee::driver, name, {subject, waits});
    return call.finish(body(context, call));
}

void wiadNoteNumber(wia::Call& call, const char* name, LONG number) noexcept { call.note(name, std::int64_t{number}); }

void wiadNoteText(wia::Call& call, const char* name, const char* text) noexcept {
    call.note(name, std::string_view(text));
}

void wiadExpect(wia::Rule rule, bool holds, const char* item, const char* message) noexcept {
    wia::expect(rule, holds, item, message);
}

void wiadProgress() noexcept { wia::CallLog::progress(); }

void wiadSetWaitOverdue(bool overdue) noexcept { wia::CallLog::set_wait_overdue(overdue); }
