// The driver object, and the calls into it that need no application item.
#pragma once

#include <stiusd.h>
#include <wiamindr.h>

#include "com.hpp"
#include "outcome.hpp"

namespace wia {

// The two exports of a COM server.
struct DriverModule {
    HRESULT(WINAPI* get_class_object)(REFCLSID, REFIID, LPVOID*) = nullptr;
    HRESULT(WINAPI* can_unload_now)() = nullptr;
};

// A copy of what drvGetWiaFormatInfo returns.
Outcome ask_formats(IWiaMiniDrv& driver, BYTE* context, std::vector<WIA_FORMAT_INFO>& formats);

class Minidriver {
public:
    // Creates the driver object, aggregated if it can be.
    Minidriver(const DriverModule& module, const GUID& class_id);
    Minidriver(const Minidriver&) = delete;
    Minidriver& operator=(const Minidriver&) = delete;
    ~Minidriver();

    IStiUSD& sti() const { return *sti_; }
    IWiaMiniDrv& wia() const { return *wia_; }

    // Throws if the call failed, with the driver's own text for the cause. Call it without the device lock.
    HRESULT require(const Outcome& outcome) const;
    // `kinds` is WIA_DEVICE_COMMANDS, WIA_DEVICE_EVENTS or both. The context may be null.
    Outcome ask_capabilities(BYTE* context, LONG kinds, std::vector<Capability>& capabilities) const;
    // Null stops the driver's signals.
    void set_notification_handle(HANDLE handle) const;
    // `event` is all zeros if the driver named none.
    HRESULT ask_event(GUID& event) const;

private:
    // The controlling unknown of the aggregate.
    class Outer final : public LentObject<IUnknown, IID_IUnknown> {
    public:
        HRESULT STDMETHODCALLTYPE QueryInterface(REFIID id, void** object) override;
        IUnknown* inner = nullptr;
    };

    void create(IClassFactory& factory);
    template <class Interface>
    Interface* query(const IID& id, const char* name);
    std::string error_text(LONG device_error) const;
    void release();

    DriverModule module_;
    Outer outer_;
    bool aggregated_ = false;
    IStiUSD* sti_ = nullptr;
    IWiaMiniDrv* wia_ = nullptr;
};

}  // namespace wia
