// Owning types for COM, and the exception that carries an HRESULT to the edge of the driver.
#pragma once

#include <memory>
#include <new>

#include <wiamindr.h>

namespace driver {

struct Failure {
    HRESULT result;
};

inline void check(HRESULT result) {
    if (FAILED(result)) throw Failure{result};
}

struct Releaser {
    void operator()(IUnknown* object) const { object->Release(); }
    void operator()(BSTR text) const { SysFreeString(text); }
};

template <class Interface>
using Reference = std::unique_ptr<Interface, Releaser>;
using Bstr = std::unique_ptr<OLECHAR, Releaser>;

inline Bstr make_bstr(const OLECHAR* text) {
    Bstr copy(SysAllocString(text));
    if (!copy) throw std::bad_alloc();
    return copy;
}

}  // namespace driver
