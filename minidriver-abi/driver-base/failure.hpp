// How driver code gives up. Minidriver turns these into an HRESULT and a device error text at the COM boundary.
#pragma once

#include <stdexcept>
#include <string>

#include <wiadef.h>

namespace drivers {

class Failure : public std::runtime_error {
public:
    explicit Failure(HRESULT result, const std::string& text = {}) : std::runtime_error(text), result_(result) {}
    HRESULT result() const { return result_; }

private:
    HRESULT result_;
};

// Trouble with the hardware, which the user can put right: a jam, an open cover.
class DeviceFault : public Failure {
public:
    using Failure::Failure;
};

inline void check(HRESULT result) {
    if (FAILED(result)) throw Failure(result);
}

// A transfer ends with whatever its callback said: an error, or S_FALSE for a cancel.
inline void check_callback(HRESULT result) {
    if (FAILED(result) || result == S_FALSE) throw Failure(result);
}

}  // namespace drivers
