// Owning types for what COM hands out, and the base of the objects that the service lends to a driver.
#pragma once

#include <wiakit/base.h>

#include <atomic>
#include <memory>
#include <new>
#include <string>
#include <utility>

#include <wia/text.hpp>

namespace wia {

struct ReleaseInterface {
    void operator()(IUnknown* object) const { object->Release(); }
};
template <class Interface>
using ComPtr = std::unique_ptr<Interface, ReleaseInterface>;

struct CloseWin32Handle {
    void operator()(HANDLE handle) const { CloseHandle(handle); }
};
using OwnedHandle = std::unique_ptr<void, CloseWin32Handle>;

struct FreeBstr {
    void operator()(BSTR string) const { SysFreeString(string); }
};
using Bstr = std::unique_ptr<OLECHAR, FreeBstr>;

struct FreeTaskMemory {
    void operator()(LPVOID block) const { CoTaskMemFree(block); }
};
template <class Element>
using TaskMemory = std::unique_ptr<Element[], FreeTaskMemory>;

inline Bstr make_bstr(std::string_view text) {
    Bstr string(SysAllocString(to_wide(text).c_str()));
    if (!string) throw std::bad_alloc();
    return string;
}

// The elements start as zeros.
template <class Element>
TaskMemory<Element> allocate_task_memory(std::size_t count) {
    // NOLINTNEXTLINE(bugprone-sizeof-expression): the elements may be pointers.
    TaskMemory<Element> block(static_cast<Element*>(CoTaskMemAlloc(count * sizeof(Element))));
    if (!block) throw std::bad_alloc();
    std::uninitialized_value_construct_n(block.get(), count);
    return block;
}

// Drivers pass plain wide strings where a BSTR is due, so the length prefix is never read.
inline std::string text_of(const wchar_t* text) { return text ? to_utf8(text) : std::string(); }

// The service owns the object, so a driver's references are only counted: releasing too often destroys nothing.
template <class Interface, const IID& interface_id>
class LentObject : public Interface {
public:
    HRESULT STDMETHODCALLTYPE QueryInterface(REFIID id, void** object) override {
        if (!object) return E_POINTER;
        *object = id == IID_IUnknown || id == interface_id ? static_cast<Interface*>(this) : nullptr;
        if (*object) AddRef();
        return *object ? S_OK : E_NOINTERFACE;
    }
    ULONG STDMETHODCALLTYPE AddRef() override { return static_cast<ULONG>(++references_) + 1; }
    ULONG STDMETHODCALLTYPE Release() override { return static_cast<ULONG>(--references_) + 1; }

    // What the driver holds. Negative if it released more than it took.
    int references() const { return references_; }

protected:
    ~LentObject() = default;

private:
    std::atomic<int> references_ = 0;
};

}  // namespace wia
