// A driver's log messages, which go to the daemon's log and the trace.
#include <wiamindr.h>

#include <cstdio>
#include <mutex>
#include <set>

#include "call_log.hpp"
#include "com.hpp"

using namespace wia;

namespace {

std::string formatted(LPCSTR format, va_list arguments) {
    char text[2048] = {};
    if (format) _vsnprintf(text, sizeof text - 1, format, arguments);
    return valid_utf8(text);
}

HRESULT record(const char* name, LogLevel level, std::string_view text) {
    return serve(name, [&](Call& call) {
        call.note("text", trim(text));
        CallLog::log(level, trim(text));
        return S_OK;
    });
}

HRESULT record_result(const char* name, HRESULT result) {
    return record(name, FAILED(result) ? LogLevel::error : LogLevel::trace, "HRESULT " + hresult_name(result));
}

// The strings that wiasFormatArgs has made and Log has yet to free.
class FormattedTexts {
public:
    BSTR add(Bstr text) {
        const std::lock_guard lock(mutex_);
        return *texts_.insert(text.release()).first;
    }

    Bstr take(BSTR text) {
        const std::lock_guard lock(mutex_);
        return Bstr(texts_.erase(text) > 0 ? text : nullptr);
    }

private:
    std::mutex mutex_;
    std::set<BSTR> texts_;
};

// Never destroyed: a driver may log from its own static destructors.
FormattedTexts& formatted_texts() {
    static FormattedTexts& texts = *new FormattedTexts;
    return texts;
}

class DriverLog final : public LentObject<IWiaLogEx, IID_IWiaLogEx> {
public:
    HRESULT STDMETHODCALLTYPE QueryInterface(REFIID id, void** object) override;
    HRESULT STDMETHODCALLTYPE InitializeLogEx(BYTE*) override { return S_OK; }
    HRESULT STDMETHODCALLTYPE hResult(HRESULT result) override { return record_result("IWiaLog::hResult", result); }
    HRESULT STDMETHODCALLTYPE hResultEx(LONG, HRESULT result) override { return hResult(result); }
    HRESULT STDMETHODCALLTYPE LogEx(LONG, LONG flags, LONG id, LONG detail, BSTR text) override {
        return Log(flags, id, detail, text);
    }

    HRESULT STDMETHODCALLTYPE Log(LONG flags, LONG, LONG, BSTR text) override {
        const Bstr ours = formatted_texts().take(text);
        return record("IWiaLog::Log",
                      flags & WIALOG_ERROR     ? LogLevel::error
                      : flags & WIALOG_WARNING ? LogLevel::warning
                                               : LogLevel::trace,
                      text_of(text));
    }
};

DriverLog driver_log;

class OlderDriverLog final : public LentObject<IWiaLog, IID_IWiaLog> {
public:
    HRESULT STDMETHODCALLTYPE InitializeLog(LONG) override { return S_OK; }
    HRESULT STDMETHODCALLTYPE hResult(HRESULT result) override { return driver_log.hResult(result); }
    HRESULT STDMETHODCALLTYPE Log(LONG flags, LONG id, LONG detail, BSTR text) override {
        return driver_log.Log(flags, id, detail, text);
    }
};

OlderDriverLog older_driver_log;

HRESULT DriverLog::QueryInterface(REFIID id, void** object) {
    return id == IID_IWiaLog ? older_driver_log.QueryInterface(id, object) : LentObject::QueryInterface(id, object);
}

}  // namespace

HRESULT WINAPI wiasCreateLogInstance(BYTE*, IWiaLogEx** log) {
    return serve("wiasCreateLogInstance", [&](Call&) {
        required(log, "ppIWiaLogEx") = &driver_log;
        driver_log.AddRef();
        return S_OK;
    });
}

void __cdecl wiasDebugError(HINSTANCE, LPCSTR format, ...) {
    va_list arguments;
    va_start(arguments, format);
    record("wiasDebugError", LogLevel::error, formatted(format, arguments));
    va_end(arguments);
}

void __cdecl wiasDebugTrace(HINSTANCE, LPCSTR format, ...) {
    va_list arguments;
    va_start(arguments, format);
    record("wiasDebugTrace", LogLevel::trace, formatted(format, arguments));
    va_end(arguments);
}

BSTR __cdecl wiasFormatArgs(LPCSTR format, ...) {
    va_list arguments;
    va_start(arguments, format);
    BSTR text = nullptr;
    serve("wiasFormatArgs", [&](Call&) {
        text = formatted_texts().add(make_bstr(formatted(format, arguments)));
        return S_OK;
    });
    va_end(arguments);
    return text;
}

void WINAPI wiasPrintDebugHResult(HINSTANCE, HRESULT result) { record_result("wiasPrintDebugHResult", result); }
