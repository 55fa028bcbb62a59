// The result of a call into the driver, with the error value of its device.
#pragma once

#include "call_log.hpp"

namespace wia {

struct Outcome {
    const char* call = "";
    HRESULT result = S_OK;
    LONG device_error = 0;

    bool failed() const { return FAILED(result); }
    // For the methods that a driver may leave out.
    Outcome unless_unimplemented() const { return result == E_NOTIMPL ? Outcome{call} : *this; }
};

// Calls an IWiaMiniDrv method. The device error starts as garbage, which shows whether the driver set it.
template <class Body>
Outcome call_wia(const char* name, Body body) {
    constexpr LONG unset = 0x0BADC0DE;
    LONG device_error = unset;
    const HRESULT result = call_driver(name, [&](Call& call) {
        const HRESULT returned = body(call, &device_error);
        if (device_error != unset && device_error != 0) call.note("device error", device_error);
        return returned;
    });
    if (result == S_OK)
        expect(lifecycle_12, device_error == 0, "", name, " succeeded without setting *plDevErrVal to zero");
    return {name, result, device_error == unset ? 0 : device_error};
}

}  // namespace wia
