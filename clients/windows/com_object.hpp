// The base of the objects that applications get, and their side of the ABI.
#pragma once

#include <wia.h>

#include <mutex>

#include "arguments.hpp"
#include "com.hpp"
#include "handover.hpp"
#include "linux_calls.hpp"

namespace wia::windows {

template <class Interface>
ComPtr<Interface> retained(Interface& object) {
    object.AddRef();
    return ComPtr<Interface>(&object);
}

// Null if the object lacks it.
template <class Interface>
ComPtr<Interface> query(IUnknown& object) {
    Interface* found = nullptr;
    return ComPtr<Interface>(SUCCEEDED(object.QueryInterface(IID_PPV_ARGS(&found))) ? found : nullptr);
}

// Throws for a failure, and gives any other result.
inline HRESULT require(HRESULT result, std::string_view call) {
    if (FAILED(result)) throw Error::from_call(call, result);
    return result;
}

// Runs a method's body, which returns its result or nothing. No exception gets out.
template <class Body>
HRESULT answer(Body body) {
    try {
        if constexpr (std::is_void_v<decltype(body())>)
            return body(), S_OK;
        else
            return body();
    } catch (const Error& error) {
        if (!variable(verbose_variable).empty())
            tell(cat("the application gets ", hresult_name(error.code()), ": ", error.what()));
        return error.code();
    } catch (const std::bad_alloc&) {
        return E_OUTOFMEMORY;
    } catch (const std::exception&) {
        return E_UNEXPECTED;
    }
}

// An out parameter, cleared.
template <class Target>
Target& cleared(Target* pointer) {
    if (!pointer) throw Error(E_POINTER, "a pointer for a result is null");
    return *pointer = Target{};
}

// Any apartment may use one directly. One that has an owner is a further interface of that object.
template <class First, class... Others>
class ComObject : public First, public Others... {
public:
    explicit ComObject(IUnknown* owner = nullptr) : owner_(owner ? retained(*owner) : nullptr) {}
    ComObject(const ComObject&) = delete;
    ComObject& operator=(const ComObject&) = delete;
    virtual ~ComObject() = default;

    STDMETHODIMP QueryInterface(REFIID id, void** object) final {
        if (!object) return E_POINTER;
        *object = nullptr;
        if (offer<First>(id, *object) || (offer<Others>(id, *object) || ...)) return AddRef(), S_OK;
        if (owner_) return owner_->QueryInterface(id, object);
        if (id == IID_IUnknown) return *object = identity(), AddRef(), S_OK;
        return answer([&] {
            if (id == IID_IMarshal) return marshaler().QueryInterface(id, object);
            return (*object = further(id).release()) ? S_OK : E_NOINTERFACE;
        });
    }

    STDMETHODIMP_(ULONG) AddRef() final { return ++references_; }

    STDMETHODIMP_(ULONG) Release() final {
        const ULONG left = --references_;
        if (left == 0) delete this;
        return left;
    }

protected:
    IUnknown* identity() { return static_cast<First*>(this); }
    // Makes an object that this one owns. Null if it has none with that interface.
    virtual ComPtr<IUnknown> further(REFIID) { return nullptr; }

private:
    template <class Interface>
    bool offer(REFIID id, LPVOID& object) {
        return id == __uuidof(Interface) && (object = static_cast<Interface*>(this));
    }

    IUnknown& marshaler() {
        std::call_once(marshaled_, [this] {
            IUnknown* made = nullptr;
            require(CoCreateFreeThreadedMarshaler(identity(), &made), "CoCreateFreeThreadedMarshaler");
            marshaler_.reset(made);
        });
        return *marshaler_;
    }

    std::atomic<ULONG> references_ = 1;
    ComPtr<IUnknown> owner_;
    std::once_flag marshaled_;
    ComPtr<IUnknown> marshaler_;
};

template <class Object>
struct ReleaseObject {
    void operator()(Object* object) const { object->Release(); }
};
// As ComPtr, for a class that may have several interfaces.
template <class Object>
using ObjectPtr = std::unique_ptr<Object, ReleaseObject<Object>>;

template <class Object, class... Arguments>
ObjectPtr<Object> make_object(Arguments&&... arguments) {
    return ObjectPtr<Object>(new Object(std::forward<Arguments>(arguments)...));
}

}  // namespace wia::windows
