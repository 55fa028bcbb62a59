// The COM server: the two exports, the class factory and the driver's reference count.
#include "driver.hpp"

namespace driver {
namespace {

// The INF has the same id.
constexpr CLSID class_id{0x11111111, 0x2222, 0x3333, {0x44, 0x44, 0x55, 0x55, 0x55, 0x55, 0x55, 0x55}};

// Drivers, references to the factory and LockServer calls.
std::atomic<ULONG> module_users = 0;

// The service aggregates a driver. Its interfaces pass IUnknown's methods to the service's outer object.
class AggregatedDriver final : public Driver {
public:
    explicit AggregatedDriver(IUnknown* outer) : outer_(outer) { ++module_users; }
    ~AggregatedDriver() {
        unlink_tree();
        --module_users;
    }

    STDMETHODIMP QueryInterface(REFIID id, void** object) override { return outer_->QueryInterface(id, object); }
    STDMETHODIMP_(ULONG) AddRef() override { return outer_->AddRef(); }
    STDMETHODIMP_(ULONG) Release() override { return outer_->Release(); }

private:
    IUnknown* outer_;
};

// Only this, which the service holds, counts the driver's references.
class InnerUnknown final : public IUnknown {
public:
    explicit InnerUnknown(IUnknown* outer) : driver_(outer ? outer : this) {}

    STDMETHODIMP QueryInterface(REFIID id, void** object) override {
        IUnknown* found = nullptr;
        if (id == IID_IUnknown) found = this;
        if (id == IID_IStiUSD) found = static_cast<IStiUSD*>(&driver_);
        if (id == IID_IWiaMiniDrv) found = static_cast<IWiaMiniDrv*>(&driver_);
        *object = found;
        if (found) found->AddRef();
        return found ? S_OK : E_NOINTERFACE;
    }

    STDMETHODIMP_(ULONG) AddRef() override { return ++references_; }

    STDMETHODIMP_(ULONG) Release() override {
        const ULONG left = --references_;
        if (left == 0) delete this;
        return left;
    }

private:
    std::atomic<ULONG> references_ = 1;
    AggregatedDriver driver_;
};

class Factory final : public IClassFactory {
public:
    STDMETHODIMP QueryInterface(REFIID id, void** object) override {
        *object = id == IID_IUnknown || id == IID_IClassFactory ? this : nullptr;
        if (*object) AddRef();
        return *object ? S_OK : E_NOINTERFACE;
    }

    STDMETHODIMP_(ULONG) AddRef() override { return ++module_users; }
    STDMETHODIMP_(ULONG) Release() override { return --module_users; }

    STDMETHODIMP CreateInstance(IUnknown* outer, REFIID id, void** object) override {
        *object = nullptr;
        if (outer && id != IID_IUnknown) return CLASS_E_NOAGGREGATION;
        const Reference<IUnknown> inner(new (std::nothrow) InnerUnknown(outer));
        return inner ? inner->QueryInterface(id, object) : E_OUTOFMEMORY;
    }

    STDMETHODIMP LockServer(BOOL lock) override {
        lock ? AddRef() : Release();
        return S_OK;
    }
} factory;

}  // namespace
}  // namespace driver

STDAPI DllGetClassObject(REFCLSID wanted, REFIID id, LPVOID* object) {
    if (!object) return E_POINTER;
    *object = nullptr;
    return wanted == driver::class_id ? driver::factory.QueryInterface(id, object) : CLASS_E_CLASSNOTAVAILABLE;
}

STDAPI DllCanUnloadNow() { return driver::module_users == 0 ? S_OK : S_FALSE; }
