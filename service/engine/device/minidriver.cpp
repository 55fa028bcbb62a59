#include "minidriver.hpp"

#include <wia/names.hpp>

#include "allocation_monitor.hpp"

namespace wia {

Outcome ask_formats(IWiaMiniDrv& driver, BYTE* context, std::vector<WIA_FORMAT_INFO>& formats) {
    LONG count = 0;
    WIA_FORMAT_INFO* pairs = nullptr;
    const Outcome outcome = call_wia("drvGetWiaFormatInfo", [&](Call&, LONG* device_error) {
        return driver.drvGetWiaFormatInfo(context, 0, &count, &pairs, device_error);
    });
    const auto returned = required_array(pairs, outcome.failed() ? 0 : count, "the array from drvGetWiaFormatInfo");
    formats.assign(returned.begin(), returned.end());
    return outcome;
}

HRESULT Minidriver::Outer::QueryInterface(REFIID id, void** object) {
    // The guard stops an inner unknown that wrongly delegates from recursing without end.
    thread_local bool asking = false;
    if (id == IID_IUnknown || !inner || asking) return LentObject::QueryInterface(id, object);
    asking = true;
    const HRESULT result = inner->QueryInterface(id, object);
    asking = false;
    return result;
}

Minidriver::Minidriver(const DriverModule& module, const GUID& class_id) : module_(module) {
    IClassFactory* factory = nullptr;
    const HRESULT result = call_driver("DllGetClassObject", [&](Call& call) {
        call.note("class", class_id);
        return module.get_class_object(class_id, IID_IClassFactory, reinterpret_cast<LPVOID*>(&factory));
    });
    if (FAILED(result) || !factory) {
        if (class_id == GUID{})
            throw Error::usage(
                "the driver's class id is not known: give it with --clsid, or put the driver's INF beside it", result);
        throw Error::usage(cat("the driver has no class ", guid_text(class_id), " (DllGetClassObject gave ",
                               hresult_name(result), "): use the USDClass of its INF"),
                           CLASS_E_CLASSNOTAVAILABLE);
    }
    expect(lifecycle_01, module.can_unload_now != nullptr, "", "the driver does not export DllCanUnloadNow");
    create(*ComPtr<IClassFactory>(factory));
    sti_ = query<IStiUSD>(IID_IStiUSD, "IStiUSD");
    wia_ = query<IWiaMiniDrv>(IID_IWiaMiniDrv, "IWiaMiniDrv");
}

Minidriver::~Minidriver() { release(); }

void Minidriver::create(IClassFactory& factory) {
    const auto create_within = [&](IUnknown* outer) {
        return call_driver("IClassFactory::CreateInstance", [&](Call& call) {
            call.note("aggregated", outer ? "yes" : "no");
            return factory.CreateInstance(outer, IID_IUnknown, reinterpret_cast<LPVOID*>(&outer_.inner));
        });
    };
    HRESULT result = create_within(&outer_);
    if (!expect(lifecycle_02, result != CLASS_E_NOAGGREGATION, "", "CreateInstance refuses an outer unknown"))
        result = create_within(nullptr);
    else
        aggregated_ = true;
    if (FAILED(result) || !outer_.inner)
        throw Error::from_call("IClassFactory::CreateInstance", FAILED(result) ? result : E_POINTER);
}

// The pointer lives as long as the inner unknown, so its own reference is given back at once.
template <class Interface>
Interface* Minidriver::query(const IID& id, const char* name) {
    Interface* found = nullptr;
    const HRESULT result = call_driver("IUnknown::QueryInterface", [&](Call& call) {
        call.note("interface", name);
        const HRESULT answer = outer_.QueryInterface(id, reinterpret_cast<LPVOID*>(&found));
        if (FAILED(answer) || !found) return answer;
        const int references = outer_.references();
        found->Release();
        if (aggregated_)
            expect(lifecycle_14, outer_.references() != references, "",
                   "CreateInstance took an outer unknown, but Release on ", name, " does not reach it");
        return answer;
    });
    if (expect(lifecycle_02, SUCCEEDED(result) && found, "", "the driver object does not answer for ", name))
        return found;
    release();
    throw Error::from_call(cat("QueryInterface for ", name), E_NOINTERFACE);
}

void Minidriver::release() {
    call_driver("IUnknown::Release", [&](Call&) {
        std::exchange(outer_.inner, nullptr)->Release();
        return S_OK;
    });
    if (module_.can_unload_now) call_driver("DllCanUnloadNow", [&](Call&) { return module_.can_unload_now(); });
}

HRESULT Minidriver::require(const Outcome& outcome) const {
    if (outcome.failed())
        throw Error::from_call(outcome.call, outcome.result,
                               outcome.device_error != 0 ? error_text(outcome.device_error) : "");
    return outcome.result;
}

std::string Minidriver::error_text(LONG device_error) const {
    LPOLESTR text = nullptr;
    const Outcome asked = call_wia("drvGetDeviceErrorStr", [&](Call& call, LONG* own_error) {
        call.note("value", device_error);
        return wia_->drvGetDeviceErrorStr(0, device_error, &text, own_error);
    });
    if (!asked.failed() && text)
        return text_of(AllocationMonitor::current()->may_free_error_text(text) ? TaskMemory<OLECHAR>(text).get()
                                                                               : text);
    STI_ERROR_INFO info{};
    info.dwSize = sizeof info;
    const HRESULT result =
        call_driver("IStiUSD::GetLastErrorInfo", [&](Call&) { return sti_->GetLastErrorInfo(&info); });
    info.szExtendedErrorText[std::size(info.szExtendedErrorText) - 1] = L'\0';
    return SUCCEEDED(result) && info.szExtendedErrorText[0] ? text_of(info.szExtendedErrorText)
                                                            : cat("device error ", device_error);
}

Outcome Minidriver::ask_capabilities(BYTE* context, LONG kinds, std::vector<Capability>& capabilities) const {
    LONG count = 0;
    WIA_DEV_CAP_DRV* entries = nullptr;
    const Outcome outcome = call_wia("drvGetCapabilities", [&](Call& call, LONG* device_error) {
        call.note("kinds", kinds == WIA_DEVICE_EVENTS ? "events" : kinds == WIA_DEVICE_COMMANDS ? "commands" : "both");
        return wia_->drvGetCapabilities(context, kinds, &count, &entries, device_error);
    });
    capabilities.clear();
    for (const WIA_DEV_CAP_DRV& entry :
         required_array(entries, outcome.failed() ? 0 : count, "the array from drvGetCapabilities")) {
        if (!expect(event_02, entry.guid != nullptr, "", "drvGetCapabilities returned an entry without a GUID"))
            continue;
        capabilities.push_back({*entry.guid, entry.ulFlags, text_of(entry.wszName), text_of(entry.wszDescription)});
    }
    return outcome;
}

void Minidriver::set_notification_handle(HANDLE handle) const {
    call_driver("IStiUSD::SetNotificationHandle", [&](Call& call) {
        call.note("handle", handle ? "event" : "null");
        return sti_->SetNotificationHandle(handle);
    });
}

HRESULT Minidriver::ask_event(GUID& event) const {
    return call_driver("IStiUSD::GetNotificationData", [&](Call& call) {
        STINOTIFY notification{};
        notification.dwSize = sizeof notification;
        const HRESULT result = sti_->GetNotificationData(&notification);
        event = notification.guidNotificationCode;
        call.note("event", event);
        return result;
    });
}

}  // namespace wia
