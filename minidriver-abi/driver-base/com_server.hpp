// The COM plumbing of a minidriver: an object that the service can aggregate, and its class factory.
#pragma once

#include <atomic>
#include <memory>

#include <stiusd.h>
#include <wiamindr.h>

namespace drivers {

struct ReleaseInterface {
    void operator()(IUnknown* object) const { object->Release(); }
};
template <class Interface>
using Reference = std::unique_ptr<Interface, ReleaseInterface>;

// The service aggregates a driver. Both interfaces therefore pass IUnknown's methods to the service's outer object,
// and only the inner unknown, which the service holds, counts this object's references.
class ComObject : public IStiUSD, public IWiaMiniDrv {
public:
    ComObject();
    ComObject(const ComObject&) = delete;
    ComObject& operator=(const ComObject&) = delete;
    virtual ~ComObject();

    STDMETHODIMP QueryInterface(REFIID id, void** object) final { return outer_->QueryInterface(id, object); }
    STDMETHODIMP_(ULONG) AddRef() final { return outer_->AddRef(); }
    STDMETHODIMP_(ULONG) Release() final { return outer_->Release(); }

    // Returns the inner unknown with the object's one reference. A null `outer` leaves the object on its own.
    IUnknown* aggregate(IUnknown* outer);

private:
    class Inner final : public IUnknown {
    public:
        explicit Inner(ComObject& owner) : owner_(owner) {}
        STDMETHODIMP QueryInterface(REFIID id, void** object) override;
        STDMETHODIMP_(ULONG) AddRef() override { return ++references_; }
        STDMETHODIMP_(ULONG) Release() override;

    private:
        ComObject& owner_;
        std::atomic<ULONG> references_ = 1;
    };

    Inner inner_{*this};
    IUnknown* outer_ = &inner_;
};

// What the INF's USDClass names.
struct DriverClass {
    CLSID id;
    std::unique_ptr<ComObject> (*create)();
};

template <class Driver>
std::unique_ptr<ComObject> create_driver() {
    return std::make_unique<Driver>();
}

// The bodies of DllGetClassObject and DllCanUnloadNow.
HRESULT get_class_object(const DriverClass& own, REFCLSID wanted, REFIID id, void** object);
HRESULT can_unload_now();

}  // namespace drivers
