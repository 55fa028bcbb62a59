#include "com_server.hpp"

#include <new>

namespace drivers {
namespace {

// Drivers, factories and LockServer calls that need this module to stay loaded.
std::atomic<LONG> module_users = 0;

class ClassFactory final : public IClassFactory {
public:
    explicit ClassFactory(const DriverClass& driver_class) : class_(driver_class) { ++module_users; }
    ClassFactory(const ClassFactory&) = delete;
    ClassFactory& operator=(const ClassFactory&) = delete;
    ~ClassFactory() { --module_users; }

    STDMETHODIMP QueryInterface(REFIID id, void** object) override {
        if (!object) return E_POINTER;
        *object = id == IID_IUnknown || id == IID_IClassFactory ? this : nullptr;
        if (!*object) return E_NOINTERFACE;
        AddRef();
        return S_OK;
    }

    STDMETHODIMP_(ULONG) AddRef() override { return ++references_; }

    STDMETHODIMP_(ULONG) Release() override {
        const ULONG left = --references_;
        if (left == 0) delete this;
        return left;
    }

    STDMETHODIMP CreateInstance(IUnknown* outer, REFIID id, void** object) override {
        if (!object) return E_POINTER;
        *object = nullptr;
        if (outer && id != IID_IUnknown) return CLASS_E_NOAGGREGATION;
        try {
            const Reference<IUnknown> inner(class_.create().release()->aggregate(outer));
            return inner->QueryInterface(id, object);
        } catch (const std::bad_alloc&) {
            return E_OUTOFMEMORY;
        }
    }

    STDMETHODIMP LockServer(BOOL lock) override {
        module_users += lock ? 1 : -1;
        return S_OK;
    }

private:
    const DriverClass& class_;
    std::atomic<ULONG> references_ = 1;
};

}  // namespace

ComObject::ComObject() { ++module_users; }

ComObject::~ComObject() { --module_users; }

IUnknown* ComObject::aggregate(IUnknown* outer) {
    if (outer) outer_ = outer;
    return &inner_;
}

STDMETHODIMP ComObject::Inner::QueryInterface(REFIID id, void** object) {
    if (!object) return E_POINTER;
    IUnknown* found = nullptr;
    if (id == IID_IUnknown) found = this;
    if (id == IID_IStiUSD) found = static_cast<IStiUSD*>(&owner_);
    if (id == IID_IWiaMiniDrv) found = static_cast<IWiaMiniDrv*>(&owner_);
    *object = found;
    if (!found) return E_NOINTERFACE;
    found->AddRef();
    return S_OK;
}

STDMETHODIMP_(ULONG) ComObject::Inner::Release() {
    const ULONG left = --references_;
    if (left == 0) delete &owner_;
    return left;
}

HRESULT get_class_object(const DriverClass& own, REFCLSID wanted, REFIID id, void** object) {
    if (!object) return E_POINTER;
    *object = nullptr;
    if (wanted != own.id) return CLASS_E_CLASSNOTAVAILABLE;
    const Reference<ClassFactory> factory(new (std::nothrow) ClassFactory(own));
    return factory ? factory->QueryInterface(id, object) : E_OUTOFMEMORY;
}

HRESULT can_unload_now() { return module_users == 0 ? S_OK : S_FALSE; }

}  // namespace drivers
