// Loading, locking, the service's own properties, events and errors.
#include <future>

#include "bench.hpp"

namespace wia::test {
namespace {

Script failing_in(const std::string& name, HRESULT result) {
    return {.enter = [=](const std::string& call) { return call == name ? result : S_OK; }};
}

}  // namespace

TEST_CASE("A driver is loaded and unloaded in order, and its item contexts are freed") {
    Bench bench({.capabilities = STI_GENCAP_NOTIFICATIONS});
    const Words loading = bench.record.calls();
    CHECK(Words(loading.begin(), loading.begin() + 6) == Words{"Initialize", "GetCapabilities", "GetStatus",
                                                               "drvGetCapabilities", "SetNotificationHandle",
                                                               "drvNotifyPnpEvent"});
    bench.unload();
    CHECK(bench.record.calls() == Words{"SetNotificationHandle", "drvUnInitializeWia", "Release",
                                        "drvFreeDrvItemContext", "drvFreeDrvItemContext"});
    CHECK(bench.record.broken_rules().empty());
    CHECK(drivers::can_unload_now() == S_OK);
}

TEST_CASE("A failure of Initialize or GetCapabilities ends the load, and one of GetStatus does not") {
    const std::string call = GENERATE("Initialize", "GetCapabilities");
    CHECK_THAT(error_of([&] { Bench(failing_in(call, E_FAIL)); }).what(),
               has(cat("IStiUSD::", call, " failed with E_FAIL")));
    CHECK(drivers::can_unload_now() == S_OK);
    CHECK(Bench(failing_in("GetStatus", E_NOTIMPL)).client->enumerate().size() == 2);
}

TEST_CASE("Only a drvInitializeWia that succeeded is paired with drvUnInitializeWia") {
    const auto [call, pairs] = GENERATE(std::pair{"drvInitializeWia", 0}, std::pair{"drvInitItemProperties", 1});
    Bench bench;
    bench.driver->script.enter = [&, name = call](const std::string& now) {
        return bench.record.on_driver_call(now), now == name ? E_FAIL : S_OK;
    };
    bench.record.calls();
    CHECK_THAT(error_of([&] { bench.connect(); }).what(), has(cat(call, " failed with E_FAIL (the lamp is out)")));
    const Words calls = bench.record.calls();
    CHECK(std::count(calls.begin(), calls.end(), "drvUnInitializeWia") == pairs);
    CHECK(std::count(calls.begin(), calls.end(), "LockDevice") ==
          std::count(calls.begin(), calls.end(), "UnLockDevice"));
}

TEST_CASE("Initialize gets the port, both open modes, and a key with the device's data") {
    std::wstring port(20, L'\0');
    DWORD mode = 0;
    DWORD sheets = 0;
    const auto initialize = [&](HKEY key, IStiDeviceControl& control) {
        CHECK(FAILED(control.GetMyDevicePortName(port.data(), 4)));
        control.GetMyDevicePortName(port.data(), 5);
        control.GetMyDeviceOpenMode(&mode);
        control.WriteToErrorLog(STI_TRACE_WARNING, L"dusty", 9);
        HKEY data = nullptr;
        DWORD size = sizeof sheets;
        RegOpenKeyExW(key, L"devicedata", 0, KEY_READ, &data);
        RegQueryValueExW(data, L"SHEETS", nullptr, nullptr, reinterpret_cast<BYTE*>(&sheets), &size);
        RegCloseKey(data);
    };
    Bench bench({.initialize = initialize},
                {.port = "COM7", .registry = {{.key = "DeviceData", .name = "Sheets", .data = 12U}}});
    CHECK(text_of(port.c_str()) == "COM7");
    CHECK(mode == 3);
    CHECK(sheets == 12);
    CHECK(bench.record.log() == Words{"1 dusty (code 9)"});
}

TEST_CASE("The cached IStiDevice really locks, lets its holder in again, and times out for others") {
    Bench bench;
    IStiDevice& device = *bench.driver->sti_device;
    bench.record.calls();
    CHECK(device.RawReadData(nullptr, nullptr, nullptr) == STIERR_NEEDS_LOCK);
    REQUIRE(device.LockDevice(0) == S_OK);
    REQUIRE(device.LockDevice(0) == S_OK);
    CHECK(device.RawReadData(nullptr, nullptr, nullptr) == S_OK);
    CHECK(std::async([&] { return device.LockDevice(1); }).get() == STIERR_DEVICE_LOCKED);
    device.UnLockDevice();
    CHECK(bench.record.calls() == Words{"LockDevice", "RawReadData"});

    const Error refused =
        std::async([&] { return error_of([&] { bench.client->read(ItemId::root, {WIA_IPA_ITEM_NAME}); }); }).get();
    CHECK(refused.code() == STIERR_DEVICE_LOCKED);
    device.UnLockDevice();
    CHECK(bench.record.calls() == Words{"drvLockWiaDevice", "UnLockDevice"});
    CHECK(bench.record.broken_rules().empty());
}

TEST_CASE("A lock that the driver leaves held is given back and reported") {
    Bench bench(failing_in("drvUnLockWiaDevice", E_FAIL));
    CHECK(bench.record.broken_rules() == Words{"lock-02"});
    CHECK(std::async([&] { return bench.client->read(ItemId::root, {WIA_IPA_ITEM_NAME}); }).get().at(0) ==
          Value("Root"));
}

TEST_CASE("The service supplies the device's properties, and each item's names and flags") {
    Bench bench({}, {.index = 3,
                     .name = "Acme",
                     .manufacturer = "Acme Ltd",
                     .type = StiDeviceTypeDigitalCamera,
                     .subtype = 1,
                     .capabilities = 0x30,
                     .color_profiles = {"a.icm", "b.icm"}});
    CHECK(bench.client->read(
              ItemId::root, {WIA_DIP_DEV_ID, WIA_DIP_DEV_NAME, WIA_DIP_VEND_DESC, WIA_DIP_DEV_TYPE, WIA_DIP_SERVER_NAME,
                             WIA_DIP_STI_GEN_CAPABILITIES, WIA_DIP_STI_DRIVER_VERSION, WIA_DPS_USER_NAME}) ==
          std::vector<Value>{"{6BDD1FC6-810F-11D0-BEC7-08002BE2092F}\\0003", "Acme", "Acme Ltd", 0x20001, "local", 0x30,
                             3, "HOME\\me"});
    CHECK(bench.get(WIA_IPA_FULL_ITEM_NAME) == Value("0000\\Root\\Flatbed"));
    CHECK(bench.get(WIA_IPA_ITEM_FLAGS) == Value(0x2003));
    bench.set({{WIA_IPA_ICM_PROFILE_NAME, "b.icm"}});
    CHECK_THAT(error_of([&] { bench.set({{WIA_IPA_ICM_PROFILE_NAME, "c.icm"}}); }).what(), has("valid: a.icm, b.icm"));
    CHECK(error_of([&] { bench.set({{WIA_IPA_ITEM_NAME, "Other"}}); }).code() == E_ACCESSDENIED);
}

TEST_CASE("The service adds the line sizes that a WIA 2.0 driver omits, and the category that a WIA 1.0 driver omits") {
    const auto init_item = [](BYTE* context) {
        for (const PROPID id : {WIA_IPS_XEXTENT, WIA_IPS_YEXTENT, WIA_IPA_DEPTH}) declare_long(context, id, 24);
        return S_OK;
    };
    {
        const Bench bench({.init_item = init_item});
        bench.set({{WIA_IPS_XEXTENT, 33}});
        CHECK(bench.client->read(bench.item("Flatbed"), {WIA_IPA_PIXELS_PER_LINE, WIA_IPA_NUMBER_OF_LINES,
                                                         WIA_IPA_BYTES_PER_LINE}) == std::vector<Value>{33, 24, 100});
    }
    CHECK(Bench({.version = STI_VERSION}).get(WIA_IPA_ITEM_CATEGORY) == Value(WIA_CATEGORY_FLATBED));
}

TEST_CASE("Events wait for the driver call that queued them, and come from any thread") {
    Bench bench({.init_item = [](BYTE* context) { return declare_long(context, WIA_IPS_XRES, 1), S_OK; }});
    bench.driver->script.validate = [&](BYTE*, ScriptedDriver::Specs) {
        bench.driver->queue_event(WIA_EVENT_ITEM_DELETED, L"first");
        std::async([&] { bench.driver->queue_event(WIA_EVENT_SCAN_IMAGE, L"second"); }).get();
        CHECK(bench.record.events().empty());
        return S_OK;
    };
    bench.set({{WIA_IPS_XRES, 2}});
    CHECK(bench.record.events() == Words{"WIA_EVENT_ITEM_DELETED first", "WIA_EVENT_SCAN_IMAGE second"});
    CHECK(bench.driver->queue_event(WIA_EVENT_SCAN_IMAGE, L"idle") == S_OK);
    CHECK(bench.driver->queue_event(WIA_EVENT_TREE_UPDATED) == E_INVALIDARG);
    CHECK(wiasQueueEvent(bstr(L"another device"), &WIA_EVENT_SCAN_IMAGE, nullptr) == E_INVALIDARG);
    CHECK(bench.record.events() == Words{"WIA_EVENT_SCAN_IMAGE idle"});
    CHECK(bench.record.broken_rules() == Words{"event-03", "event-04"});
}

TEST_CASE("A button reaches clients by interrupt or by polling, as the INF decides") {
    const bool polled = GENERATE(false, true);
    Bench bench({.capabilities = polled ? 0U : STI_GENCAP_POLLING_NEEDED},
                {.capabilities = polled ? 0x33 : 0x31, .poll_milliseconds = 10});
    REQUIRE((bench.driver->interrupt == nullptr) == polled);
    bench.driver->button_pressed = true;
    if (!polled) SetEvent(bench.driver->interrupt);
    Words events;
    REQUIRE(eventually([&] { return !(events = bench.record.events()).empty(); }));
    bench.unload();
    CHECK(events + bench.record.events() == Words{"WIA_EVENT_SCAN_IMAGE "});
}

TEST_CASE("The STI calls reach the driver under its lock") {
    Bench bench;
    bench.record.calls();
    CHECK(bench.device().online_state() == STI_ONLINESTATE_OPERATIONAL);
    CHECK(bench.device().escape(5000, {1, 2, 3}, 8) == Bytes{3, 2, 1});
    bench.device().reset();
    CHECK(bench.device().diagnose().generic_error == 0);
    Words expected;
    for (const char* call : {"GetStatus", "Escape", "DeviceReset", "Diagnostic"})
        expected = expected + Words{"LockDevice", call, "UnLockDevice"};
    CHECK(bench.record.calls() == expected);
}

TEST_CASE("A driver's log messages reach the log and the trace") {
    Bench bench;
    CallLog::set_tracing(true);
    WIAS_TRACE((nullptr, "page %ld of %ws\n", LONG{-2}, L"Zo\u00EB"));
    CHECK(bench.record.trace() == Words{"wiasDebugTrace text=page -2 of Zo\u00EB: S_OK"});
    WIAS_ERROR((nullptr, "bad"));
    WIAS_HRESULT((nullptr, WIA_ERROR_PAPER_JAM));
    IWiaLogEx* log = nullptr;
    REQUIRE(wiasCreateLogInstance(nullptr, &log) == S_OK);
    IWiaLog* older = nullptr;
    REQUIRE(log->QueryInterface(IID_IWiaLog, reinterpret_cast<void**>(&older)) == S_OK);
    {
        const CWiaLogProc scope(older, 0, 0, "scan");
        WIAS_LWARNING(log, 0, ("%d%%", 5));
        WIAS_LERROR(older, 0, ("worse"));
        WIAS_LHRESULT(log, S_FALSE);
    }
    CHECK(bench.record.log() == Words{"0 page -2 of Zo\u00EB", "2 bad", "2 HRESULT WIA_ERROR_PAPER_JAM",
                                      "0 scan, entering", "1 5%", "2 worse", "0 HRESULT S_FALSE", "0 scan, leaving"});
}

}  // namespace wia::test
