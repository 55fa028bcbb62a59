#include "setbacks.hpp"

#include <wiadef.h>

#include <algorithm>
#include <mutex>

#include <wia/text.hpp>

namespace wia {
namespace {

constexpr std::size_t most_missing_files = 4;

std::mutex setbacks_mutex;
std::vector<std::string> missing_files;
std::string reached_limit, told_limit;

bool tells_nothing(HRESULT code) {
    return code == E_FAIL || code == E_UNEXPECTED || code == E_OUTOFMEMORY || code == WIA_ERROR_GENERAL_ERROR ||
           code == WIA_ERROR_OFFLINE || code == WIA_ERROR_DEVICE_COMMUNICATION ||
           code == WIA_ERROR_EXCEPTION_IN_DRIVER ||
           (code != E_INVALIDARG && code == HRESULT_FROM_WIN32(static_cast<DWORD>(code) & 0xFFFF));
}

}  // namespace

void note_missing_file(std::string_view name) {
    const std::string text = printable(name.substr(0, 500));
    const std::lock_guard lock(setbacks_mutex);
    std::erase(missing_files, text);
    missing_files.push_back(text);
    if (missing_files.size() > most_missing_files) missing_files.erase(missing_files.begin());
}

Error limit_reached(HRESULT code, const std::string& limit) {
    const std::lock_guard lock(setbacks_mutex);
    reached_limit = limit;
    return {code, limit};
}

std::string untold_limit() {
    const std::lock_guard lock(setbacks_mutex);
    return reached_limit == told_limit ? "" : told_limit = reached_limit;
}

Error with_setbacks(const Error& error, bool is_starting) {
    std::string message = error.what();
    if (message.find("; the driver had ") != std::string::npos) return error;
    const std::lock_guard lock(setbacks_mutex);
    if (!is_starting && !tells_nothing(error.code())) return error;
    if (!reached_limit.empty()) message += "; the driver had reached a limit: " + reached_limit;
    if (!missing_files.empty()) message += "; the driver had looked in vain for " + join(missing_files, ", ");
    return {error.code(), message, error.blame()};
}

}  // namespace wia
