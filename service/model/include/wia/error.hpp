#pragma once

#include <wiakit/base.h>

#include <stdexcept>
#include <string>
#include <string_view>

namespace wia {

// A failure with a one-line message for the user.
class Error : public std::runtime_error {
public:
    enum class Blame {
        device,  // The device, its driver or the service failed.
        user,    // A name, value or file that the user gave is wrong.
    };

    Error(HRESULT code, const std::string& message, Blame blame = Blame::device)
        : std::runtime_error(message), code_(code), blame_(blame) {}

    static Error usage(const std::string& message, HRESULT code = E_INVALIDARG) { return {code, message, Blame::user}; }
    // "<call> failed with <symbol>", then the detail and the remedy where there are any.
    static Error from_call(std::string_view call, HRESULT code, std::string_view detail = {});
    // "<action>: <the text of errno>".
    static Error from_errno(std::string_view action, Blame blame = Blame::device);

    HRESULT code() const { return code_; }
    Blame blame() const { return blame_; }

private:
    HRESULT code_;
    Blame blame_;
};

// The symbol, or the number in hexadecimal.
std::string hresult_name(HRESULT code);

}  // namespace wia
