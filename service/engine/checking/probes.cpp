#include "probes.hpp"

#include <algorithm>
#include <cstring>
#include <future>

#include <wia/names.hpp>

#include "device_lock.hpp"
#include "transfer.hpp"

namespace wia {
namespace {

constexpr GUID unknown_command{0x0BADC0DE, 0x7769, 0x4164, {0x80, 0x6E, 0x6F, 0x73, 0x75, 0x63, 0x68, 0x21}};
constexpr LONG unknown_device_error = 0x7BADC0DE;
constexpr int most_waiting_events = 64;
constexpr std::chrono::seconds longest_notification{3};
constexpr std::chrono::seconds longest_wait_for_callback{120};

bool is_refusal(HRESULT result) { return result == E_INVALIDARG || result == E_NOTIMPL; }

void probe_capability_kinds(const Minidriver& driver, BYTE* context) {
    const auto names = [&](LONG kinds) {
        std::vector<Capability> entries;
        driver.ask_capabilities(context, kinds, entries);
        std::vector<std::string> sorted;
        for (const Capability& entry : entries) sorted.push_back(guid_name(entry.guid));
        std::sort(sorted.begin(), sorted.end());
        return sorted;
    };
    const auto commands = names(WIA_DEVICE_COMMANDS);
    const auto events = names(WIA_DEVICE_EVENTS);
    for (const std::string& name : commands)
        expect(event_01, !name.starts_with("WIA_EVENT_"), "", "asked for commands, drvGetCapabilities returned ", name);
    for (const std::string& name : events)
        expect(event_01, !name.starts_with("WIA_CMD_"), "", "asked for events, drvGetCapabilities returned ", name);
    std::vector<std::string> all;
    std::merge(commands.begin(), commands.end(), events.begin(), events.end(), std::back_inserter(all));
    const auto both = names(WIA_DEVICE_COMMANDS | WIA_DEVICE_EVENTS);
    expect(event_01, both == all, "", "asked for both kinds, drvGetCapabilities returned ", both.size(),
           " entries that are not its ", commands.size(), " commands and ", events.size(), " events");
}

// Writes over the stack below the caller, and over heap blocks of this size that have been freed.
[[gnu::noinline]] void reuse_memory(std::size_t bytes) {
    volatile BYTE stack[32 * 1024];
    for (volatile BYTE& byte : stack) byte = 0xDD;
    const std::vector<Bytes> blocks(8, Bytes(bytes, 0xDD));
    stack[0] = blocks.back().back();
}

template <class Entry, class Ask>
void probe_array(const char* name, const ApplicationItem& item, Ask ask) {
    Bytes copy;
    copy.reserve(std::size_t{1} << 16);
    Entry* entries = nullptr;
    call_wia(name, [&](Call&, LONG* device_error) {
        LONG count = 0;
        const HRESULT result = ask(&count, &entries, device_error);
        const auto* first = reinterpret_cast<const BYTE*>(entries);
        if (SUCCEEDED(result) && entries && count > 0)
            copy.assign(first, first + std::min(count * sizeof(Entry), copy.capacity()));
        return result;
    });
    if (copy.empty()) return;
    reuse_memory(copy.size());
    expect(memory_06, std::memcmp(entries, copy.data(), copy.size()) == 0, item.full_name(), "the array from ", name,
           " changed after the call: it lies on the stack or has been freed");
}

void probe_contended_lock(LoadedDevice& device, const ApplicationItem& item) {
    device.sti_device().refuse_locks(true);
    const Outcome locked = call_wia("drvLockWiaDevice", [&](Call&, LONG* device_error) {
        return device.driver().wia().drvLockWiaDevice(item.context(), 0, device_error);
    });
    device.sti_device().refuse_locks(false);
    if (expect(lock_03, locked.failed(), "", "another holder had the STI lock, but drvLockWiaDevice returned ",
               hresult_name(locked.result)))
        return;
    // The driver believes that it has the lock, so it is given one to let go of.
    const bool held = SUCCEEDED(device.sti_device().lock({}));
    call_wia("drvUnLockWiaDevice", [&](Call&, LONG* device_error) {
        return device.driver().wia().drvUnLockWiaDevice(item.context(), 0, device_error);
    });
    if (held && device.sti_device().held_by_this_thread()) device.sti_device().unlock();
}

void probe_unknown_command(LoadedDevice& device, const ApplicationItem& item) {
    const Outcome outcome = with_device_lock(device, item, [&] {
        return call_wia("drvDeviceCommand", [&](Call& call, LONG* device_error) {
            call.note("command", unknown_command);
            IWiaDrvItem* made = nullptr;
            return device.driver().wia().drvDeviceCommand(item.context(), 0, &unknown_command, &made, device_error);
        });
    });
    expect(robustness_07, is_refusal(outcome.result) || outcome.result == WIA_ERROR_INVALID_COMMAND, "",
           "drvDeviceCommand returned ", hresult_name(outcome.result),
           " for a command that it never declared; expected E_INVALIDARG or E_NOTIMPL");
}

void probe_unknown_device_error(const Minidriver& driver) {
    const Outcome outcome = call_wia("drvGetDeviceErrorStr", [&](Call& call, LONG* device_error) {
        call.note("value", unknown_device_error);
        LPOLESTR text = nullptr;
        return driver.wia().drvGetDeviceErrorStr(0, unknown_device_error, &text, device_error);
    });
    expect(robustness_08, is_refusal(outcome.result), "", "drvGetDeviceErrorStr returned ",
           hresult_name(outcome.result), " for the unknown value ", hex(unknown_device_error),
           "; expected E_INVALIDARG or E_NOTIMPL");
}

void probe_idle_events(LoadedDevice& device) {
    if (!(device.facts().capabilities() & (STI_GENCAP_NOTIFICATIONS | STI_GENCAP_POLLING_NEEDED))) return;
    const StiLock lock(device.sti_device());
    HRESULT result = S_OK;
    for (int asked = 0; asked < most_waiting_events && SUCCEEDED(result); ++asked) {
        GUID event{};
        result = device.driver().ask_event(event);
        if (event == GUID{}) break;
    }
    expect(event_07, result == STIERR_NOEVENTS, "", "with no event waiting, GetNotificationData returned ",
           hresult_name(result), "; expected STIERR_NOEVENTS");
    STI_DEVICE_STATUS status{};
    if (!device.ask_status(STI_DEVSTATUS_EVENTS_STATE, status).failed())
        expect(event_07, !(status.dwEventHandlingState & STI_EVENTHANDLING_PENDING), "",
               "GetStatus reports STI_EVENTHANDLING_PENDING with no event waiting");
}

// Windows has been seen to send drvUnLockWiaDevice after drvUnInitializeWia.
void unlock_after_close(Connection& connection) {
    connection.end_within(
        [&device = connection.device(), root = connection.usable(ItemId::root).get()](const auto& uninitialize) {
            std::optional<DeviceLock> late;
            try {
                late.emplace(device, *root);
            } catch (const Error& error) {
                CallLog::log(LogLevel::warning, error.what());
            }
            uninitialize();
        });
}

// Holds the driver in its first callback while another thread sends WIA_EVENT_CANCEL_IO, and then cancels.
class NotifyingClient final : public TransferClient {
public:
    explicit NotifyingClient(LoadedDevice& device) : device_(device) {}

    bool cancelled() override { return notified_.valid() || std::chrono::steady_clock::now() > deadline_; }
    HRESULT begin_stream(const StreamInfo&) override { return S_OK; }
    HRESULT write(std::uint64_t, std::span<const std::uint8_t>) override { return S_OK; }
    HRESULT resize(std::uint64_t) override { return S_OK; }
    HRESULT read(std::uint64_t, std::span<std::uint8_t>) override { return STG_E_ACCESSDENIED; }
    HRESULT new_page() override { return S_OK; }
    HRESULT end_stream(bool) override { return S_OK; }
    HRESULT device_status(HRESULT, LONG) override { return WIA_STATUS_NOT_HANDLED; }
    HRESULT progress(LONG) override {
        notified_ = std::async(std::launch::async, [this] { device_.notify(WIA_EVENT_CANCEL_IO); });
        expect(lock_05, notified_.wait_for(longest_notification) == std::future_status::ready, "",
               "drvNotifyPnpEvent did not return while drvAcquireItemData was running, so a transfer cannot be "
               "cancelled or told of an unplugging");
        return S_FALSE;
    }

private:
    LoadedDevice& device_;
    std::future<void> notified_;
    std::chrono::steady_clock::time_point deadline_ = std::chrono::steady_clock::now() + longest_wait_for_callback;
};

}  // namespace

void run_probe(Connection& connection, ItemId id, Probe probe) {
    LoadedDevice& device = connection.device();
    const LoadedDevice::Request request(device);
    const auto item = connection.usable(id);
    IWiaMiniDrv& driver = device.driver().wia();
    switch (probe) {
    case Probe::capability_kinds: return probe_capability_kinds(device.driver(), item->context());
    case Probe::returned_arrays:
        if (id == ItemId::root)
            return probe_array<WIA_DEV_CAP_DRV>("drvGetCapabilities", *item, [&](auto... out) {
                return driver.drvGetCapabilities(item->context(), WIA_DEVICE_EVENTS, out...);
            });
        return probe_array<WIA_FORMAT_INFO>("drvGetWiaFormatInfo", *item, [&](auto... out) {
            return driver.drvGetWiaFormatInfo(item->context(), 0, out...);
        });
    case Probe::contended_lock: return probe_contended_lock(device, *item);
    case Probe::unknown_command: return probe_unknown_command(device, *item);
    case Probe::unknown_device_error: return probe_unknown_device_error(device.driver());
    case Probe::idle_events: return probe_idle_events(device);
    case Probe::idle_cancel: return device.notify(WIA_EVENT_CANCEL_IO);
    case Probe::disconnect_event: return device.notify(WIA_EVENT_DEVICE_DISCONNECTED);
    case Probe::null_handle: return device.driver().set_notification_handle(nullptr);
    case Probe::event_during_transfer: {
        NotifyingClient client(device);
        download(device, item, {}, client);
        return;
    }
    case Probe::unlock_after_close: return unlock_after_close(connection);
    }
    throw Error::usage("there is no such probe");
}

}  // namespace wia
