#include <wia/error.hpp>

#include <stierr.h>
#include <wiakit/results.h>

#include <algorithm>
#include <cerrno>
#include <cstring>

#include <wia/text.hpp>

namespace wia {
namespace {

struct KnownResult {
    HRESULT code;
    std::string_view symbol;
    std::string_view remedy;
};

#define RESULT(symbol, remedy) \
    { symbol, #symbol, remedy }
#define WIN32_RESULT(symbol) \
    { MAKE_HRESULT(SEVERITY_ERROR, FACILITY_WIN32, symbol), #symbol, "" }
constexpr KnownResult known_results[] = {
    RESULT(S_OK, ""),
    RESULT(S_FALSE, ""),
    RESULT(E_NOTIMPL, ""),
    RESULT(E_NOINTERFACE, ""),
    RESULT(E_POINTER, ""),
    RESULT(E_ABORT, ""),
    RESULT(E_FAIL, ""),
    RESULT(E_UNEXPECTED, ""),
    RESULT(E_PENDING, ""),
    RESULT(E_ACCESSDENIED, ""),
    RESULT(E_HANDLE, ""),
    RESULT(E_OUTOFMEMORY, ""),
    RESULT(E_INVALIDARG, ""),
    RESULT(CLASS_E_NOAGGREGATION, ""),
    RESULT(CLASS_E_CLASSNOTAVAILABLE, ""),
    RESULT(STG_E_INVALIDFUNCTION, ""),
    RESULT(STG_E_ACCESSDENIED, ""),
    RESULT(STG_E_INVALIDPOINTER, ""),
    RESULT(STG_E_SEEKERROR, ""),
    RESULT(STG_E_WRITEFAULT, ""),
    RESULT(STG_E_READFAULT, ""),
    RESULT(STG_E_MEDIUMFULL, ""),
    RESULT(STG_E_REVERTED, ""),
    RESULT(DISP_E_BADVARTYPE, ""),
    RESULT(WIA_ERROR_GENERAL_ERROR, ""),
    RESULT(WIA_ERROR_PAPER_JAM, "clear the jam and scan again"),
    RESULT(WIA_ERROR_PAPER_EMPTY, "load paper into the feeder"),
    RESULT(WIA_ERROR_PAPER_PROBLEM, "check the paper in the feeder"),
    RESULT(WIA_ERROR_OFFLINE, "switch the device on and connect it"),
    RESULT(WIA_ERROR_BUSY, "wait for the running transfer to end"),
    RESULT(WIA_ERROR_WARMING_UP, "try again in a moment"),
    RESULT(WIA_ERROR_USER_INTERVENTION, "see to the device"),
    RESULT(WIA_ERROR_ITEM_DELETED, "enumerate the tree again"),
    RESULT(WIA_ERROR_DEVICE_COMMUNICATION, ""),
    RESULT(WIA_ERROR_INVALID_COMMAND, ""),
    RESULT(WIA_ERROR_INCORRECT_HARDWARE_SETTING, ""),
    RESULT(WIA_ERROR_DEVICE_LOCKED, ""),
    RESULT(WIA_ERROR_EXCEPTION_IN_DRIVER, ""),
    RESULT(WIA_ERROR_INVALID_DRIVER_RESPONSE, ""),
    RESULT(WIA_ERROR_COVER_OPEN, "close the cover"),
    RESULT(WIA_ERROR_LAMP_OFF, ""),
    RESULT(WIA_ERROR_DESTINATION, ""),
    RESULT(WIA_ERROR_NETWORK_RESERVATION_FAILED, ""),
    RESULT(WIA_ERROR_MULTI_FEED, "separate the sheets and load them again"),
    RESULT(WIA_ERROR_MAXIMUM_PRINTER_ENDORSER_COUNTER, ""),
    RESULT(WIA_STATUS_END_OF_MEDIA, ""),
    RESULT(WIA_STATUS_WARMING_UP, ""),
    RESULT(WIA_STATUS_CALIBRATING, ""),
    RESULT(WIA_STATUS_RESERVING_NETWORK_DEVICE, ""),
    RESULT(WIA_STATUS_NETWORK_DEVICE_RESERVED, ""),
    RESULT(WIA_STATUS_CLEAR, ""),
    RESULT(WIA_STATUS_SKIP_ITEM, ""),
    RESULT(WIA_STATUS_NOT_HANDLED, ""),
    RESULT(STIERR_OLD_VERSION, ""),
    RESULT(STIERR_BETA_VERSION, ""),
    RESULT(STIERR_BADDRIVER, ""),
    RESULT(STIERR_OBJECTNOTFOUND, ""),
    RESULT(STIERR_ALREADY_INITIALIZED, ""),
    RESULT(STIERR_DEVICE_LOCKED, "another thread holds the device lock"),
    RESULT(STIERR_NEEDS_LOCK, ""),
    RESULT(STIERR_SHARING_VIOLATION, ""),
    RESULT(STIERR_HANDLEEXISTS, ""),
    RESULT(STIERR_INVALID_DEVICE_NAME, ""),
    RESULT(STIERR_INVALID_HW_TYPE, ""),
    RESULT(STIERR_NOEVENTS, ""),
    RESULT(STIERR_DEVICE_NOTREADY, ""),
    WIN32_RESULT(ERROR_IO_PENDING),
    WIN32_RESULT(ERROR_OPERATION_ABORTED),
    WIN32_RESULT(ERROR_SEM_TIMEOUT),
    WIN32_RESULT(ERROR_GEN_FAILURE),
    WIN32_RESULT(ERROR_DEVICE_NOT_CONNECTED),
};

const KnownResult* find_result(HRESULT code) {
    const auto* found = std::find_if(std::begin(known_results), std::end(known_results),
                                     [code](const auto& known) { return known.code == code; });
    return found == std::end(known_results) ? nullptr : found;
}

}  // namespace

std::string hresult_name(HRESULT code) {
    const auto* known = find_result(code);
    return known ? std::string(known->symbol) : hex(static_cast<std::uint32_t>(code));
}

Error Error::from_call(std::string_view call, HRESULT code, std::string_view detail) {
    std::string message = cat(call, " failed with ", hresult_name(code));
    if (!detail.empty()) message += cat(" (", detail, ")");
    if (const auto* known = find_result(code); known && !known->remedy.empty()) message += cat(": ", known->remedy);
    return {code, message};
}

Error Error::from_errno(std::string_view action, Blame blame) {
    const int cause = errno;
    return {cause == ENOSPC ? STG_E_MEDIUMFULL : E_FAIL, cat(action, ": ", std::strerror(cause)), blame};
}

}  // namespace wia
