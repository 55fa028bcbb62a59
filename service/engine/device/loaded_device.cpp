#include "loaded_device.hpp"

#include <wia/limits.hpp>

namespace wia {
namespace {

constexpr std::size_t retired_objects = 1024;

std::atomic<LoadedDevice*> current_device = nullptr;

// The class of imaging devices, and a number.
// A driver that claims nothing can still be polled: its bit for notifications only says that it signals by itself.
void check_event_support(DWORD inf, DWORD driver) {
    constexpr DWORD bits = STI_GENCAP_NOTIFICATIONS | STI_GENCAP_POLLING_NEEDED;
    const bool unannounced = (driver & ~inf & bits) != 0;
    const bool unsignalled = (inf & bits) == STI_GENCAP_NOTIFICATIONS && !(driver & STI_GENCAP_NOTIFICATIONS);
    const auto text = [](DWORD claimed) {
        return claimed & STI_GENCAP_POLLING_NEEDED  ? "polled events"
               : claimed & STI_GENCAP_NOTIFICATIONS ? "events by interrupt"
                                                    : "no events";
    };
    expect(event_05, !unannounced && !unsignalled, "", "IStiUSD::GetCapabilities reports ", text(driver), " (",
           hex(driver), "), but the INF's Capabilities has ", text(inf), " (", hex(inf), ")");
}

}  // namespace

LoadedDevice::Request::Request(LoadedDevice& device) : device_(device), lock_(device.request_mutex_) {
    device_.events_.hold();
}

LoadedDevice::Request::Request(LoadedDevice& device, std::try_to_lock_t)
    : device_(device), lock_(device.request_mutex_, std::try_to_lock) {
    if (lock_) device_.events_.hold();
}

LoadedDevice::Request::~Request() {
    if (lock_) device_.events_.release();
}

LoadedDevice::LoadedDevice(Installation installed, const DriverModule& module, Observer& observer)
    : facts_{std::move(installed)}, key_(installation()), control_(installation().port), events_(observer) {
    facts_.id = wia_device_id(installation());
    current_device = this;
    try {
        load(module);
    } catch (...) {
        unload();
        throw;
    }
}

LoadedDevice::~LoadedDevice() { unload(); }

LoadedDevice& LoadedDevice::current() {
    LoadedDevice* device = current_device;
    if (!device) throw Error(E_UNEXPECTED, "no driver is loaded");
    return *device;
}

void LoadedDevice::load(const DriverModule& module) {
    const Request request(*this);
    IStiUSD& sti = driver_.emplace(module, installation().class_id).sti();
    const auto must = [this](const char* name, auto body) {
        const HRESULT result = call_driver(name, body);
        if (!expect(lifecycle_03, SUCCEEDED(result), "", name, " failed with ", hresult_name(result)))
            throw Error::from_call(name, result, control_.last_error_text());
    };
    must("IStiUSD::Initialize", [&](Call& call) {
        call.note("version", hex(installation().sti_version));
        return sti.Initialize(&control_, installation().sti_version, key_.handle());
    });
    must("IStiUSD::GetCapabilities", [&](Call&) { return sti.GetCapabilities(&facts_.reported); });
    sti_device_.attach(&sti, facts_.capabilities());
    if (installation().capabilities) check_event_support(*installation().capabilities, facts_.reported.dwGenericCaps);

    STI_DEVICE_STATUS status{};
    ask_status(STI_DEVSTATUS_ONLINE_STATE, status);
    std::vector<Capability> events;
    const Outcome asked = driver_->ask_capabilities(nullptr, WIA_DEVICE_EVENTS, events);
    expect(lifecycle_06, !asked.failed(), "", "drvGetCapabilities with a null context failed with ",
           hresult_name(asked.result));
    events_.declare(std::move(events));
    start_events();
    notify(WIA_EVENT_DEVICE_CONNECTED);
}

void LoadedDevice::unload() {
    stop_events();
    sti_device_.attach(nullptr, 0);
    driver_.reset();
    tree_.abandon();
    expect(lifecycle_04, key_.is_open(), "", "the driver closed the key that IStiUSD::Initialize was given");
    expect(memory_04, control_.references() >= 0, "",
           "IStiDeviceControl was released more often than it was referenced");

    current_device = nullptr;
}

void LoadedDevice::start_events() {
    if (facts_.capabilities() & STI_GENCAP_POLLING_NEEDED) {
        event_source_.emplace(std::chrono::milliseconds(installation().poll_milliseconds), [this] { poll(); });
    } else if (facts_.capabilities() & STI_GENCAP_NOTIFICATIONS) {
        event_source_.emplace([this](HANDLE handle) { driver_->set_notification_handle(handle); },
                              [this] {
                                  const Request request(*this);
                                  fetch_event();
                              });
    }
}

// A device that is busy misses this poll.
void LoadedDevice::poll() {
    const Request request(*this, std::try_to_lock);
    if (!request || FAILED(sti_device_.lock({}))) return;
    STI_DEVICE_STATUS status{};
    const bool answered = !ask_status(STI_DEVSTATUS_EVENTS_STATE, status).failed();
    if (answered && (status.dwEventHandlingState & STI_EVENTHANDLING_PENDING)) fetch_event();
    sti_device_.unlock();
}

void LoadedDevice::fetch_event() {
    GUID event{};
    if (SUCCEEDED(driver_->ask_event(event)) && event != GUID{}) events_.queue(event, "");
}

void LoadedDevice::notify(const GUID& event) {
    if (event_source_ && (event == WIA_EVENT_POWER_SUSPEND || event == WIA_EVENT_DEVICE_DISCONNECTED))
        event_source_->set_suspended(true);
    const Bstr device_id = make_bstr(facts_.id);
    call_driver("drvNotifyPnpEvent", [&](Call& call) {
        call.note("event", event);
        return driver_->wia().drvNotifyPnpEvent(&event, device_id.get(), 0);
    });
    if (event_source_ && event == WIA_EVENT_POWER_RESUME) event_source_->set_suspended(false);
}

Outcome LoadedDevice::ask_status(DWORD mask, STI_DEVICE_STATUS& status) {
    status.dwSize = sizeof status;
    status.StatusMask = mask;
    const char* name = "IStiUSD::GetStatus";
    return {name, call_driver(name, [&](Call& call) {
                call.note("mask", mask == STI_DEVSTATUS_ONLINE_STATE ? "online" : "events");
                return driver_->sti().GetStatus(&status);
            })};
}

template <class Body>
void LoadedDevice::call_sti(const char* name, Body body) {
    const Request request(*this);
    const StiLock lock(sti_device_);
    driver_->require({name, call_driver(name, body)});
}

DWORD LoadedDevice::online_state() {
    const Request request(*this);
    const StiLock lock(sti_device_);
    STI_DEVICE_STATUS status{};
    driver_->require(ask_status(STI_DEVSTATUS_ONLINE_STATE, status));
    return status.dwOnlineState;
}

DiagnosticResult LoadedDevice::diagnose() {
    STI_DIAG diagnostic{};
    diagnostic.dwSize = sizeof diagnostic;
    diagnostic.dwBasicDiagCode = STI_DIAGCODE_HWPRESENCE;
    STI_ERROR_INFO& error = diagnostic.sErrorInfo;
    error.dwSize = sizeof error;
    call_sti("IStiUSD::Diagnostic", [&](Call&) { return driver_->sti().Diagnostic(&diagnostic); });
    error.szExtendedErrorText[std::size(error.szExtendedErrorText) - 1] = L'\0';
    return {error.dwGenericError, error.dwVendorError, text_of(error.szExtendedErrorText)};
}

void LoadedDevice::reset() {
    call_sti("IStiUSD::DeviceReset", [&](Call&) { return driver_->sti().DeviceReset(); });
}

Bytes LoadedDevice::escape(DWORD code, Bytes input, DWORD output_size) {
    if (output_size > limits::vector_elements)
        throw Error::usage(cat("an escape can return at most ", limits::vector_elements, " bytes"));
    Bytes output(output_size);
    DWORD actual = 0;
    call_sti("IStiUSD::Escape", [&](Call& call) {
        call.note("code", code);
        return driver_->sti().Escape(code, input.data(), static_cast<DWORD>(input.size()), output.data(), output_size,
                                     &actual);
    });
    expect(robustness_09, actual <= output_size, "", "IStiUSD::Escape reported ", actual, " bytes in a buffer of ",
           output_size);
    output.resize(std::min(actual, output_size));
    return output;
}

void LoadedDevice::retire(std::shared_ptr<const IUnknown> object) {
    const std::lock_guard lock(retired_mutex_);
    retired_.push_back(std::move(object));
    if (retired_.size() > retired_objects) retired_.pop_front();
}

}  // namespace wia
