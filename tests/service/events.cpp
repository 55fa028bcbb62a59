#include "raw_client.hpp"

namespace wia::test {

TEST_CASE("Every watcher gets every event once and in order, and only while it watches") {
    ON_EACH_HOST(host);
    const Daemon daemon({unruly_device(host, "a"), unruly_device(host, "b")});
    const std::vector<Service> watchers{daemon.connect(), daemon.connect(), daemon.connect()};
    for (const Service& watcher : watchers) watcher.watch("a");
    const Item a = watchers[0].open("a").root();
    watchers[0].open("b").root().set(unruly::echo, "another device");
    a.set(unruly::burst, 500);
    watchers[2].unwatch("a");
    a.set(unruly::echo, "unheard by one");
    watchers[2].watch("a");
    a.set(unruly::echo, "last");
    for (std::size_t i = 0; i < watchers.size(); ++i) {
        Words expected;
        for (int number = 1; number <= 500; ++number) expected.push_back(cat(number));
        if (i != 2) expected.emplace_back("unheard by one");
        Words heard;
        for (Event event = await_event(watchers[i]); event.item != "last"; event = await_event(watchers[i]))
            heard.push_back(event.item);
        CHECK(heard == expected);
    }
}

TEST_CASE("A watcher that stops reading delays nobody, and is told how many events it missed") {
    constexpr int rounds = 30;
    constexpr int burst = 1000;
    const Daemon daemon({unruly_device(Host::linux_host)});
    const Service stalled = daemon.connect();
    const Service healthy = daemon.connect();
    stalled.watch_all();
    healthy.watch_all();
    const Item root = healthy.open().root();
    for (int round = 0; round < rounds; ++round) {
        root.set(unruly::burst, burst);
        int in_order = 0;
        for (int number = 1; number <= burst; ++number) in_order += await_event(healthy).item == cat(number) ? 1 : 0;
        REQUIRE(in_order == burst);
    }
    int heard = 0;
    Event event = await_event(stalled);
    for (; event.missed == 0 && event.item == cat(heard % burst + 1); event = await_event(stalled)) ++heard;
    CHECK(event.missed == static_cast<std::uint64_t>(rounds * burst - heard));
    root.set(unruly::echo, "again");
    CHECK(await_event(stalled).item == "again");
}

TEST_CASE("A flood of events in one call is cut off and counted") {
    const Daemon daemon({unruly_device(Host::linux_host)});
    const Service watcher = daemon.connect();
    watcher.watch_all();
    daemon.connect().open().root().set(unruly::burst, 120'000);
    std::uint64_t heard = 0;
    std::uint64_t missed = 0;
    while (heard + missed < 120'000) {
        const Event event = await_event(watcher);
        (event.missed > 0 ? missed : heard) += std::max<std::uint64_t>(event.missed, 1);
    }
    CHECK(heard + missed == 120'000);
    CHECK(missed >= 20'000);
}

TEST_CASE("A user can unplug, plug in, suspend and resume a device") {
    ON_EACH_HOST(host);
    const Daemon daemon({unruly_device(host)});
    const Service service = daemon.connect();
    Words told;
    service.listeners().call = [&](const CallRecord& call) {
        if (call.name == "drvNotifyPnpEvent") told.push_back(call.arguments.at(0).second);
        if (call.name == "IStiUSD::Initialize" || call.name == "drvUnInitializeWia") told.push_back(call.name);
    };
    service.watch_all();
    service.trace();
    const Device device = service.open();
    for (const char* event : {"suspend", "resume", "disconnect"}) CHECK(run(daemon.wia({"pnp", event})).status == 0);
    CHECK(daemon.status().state == "disconnected");
    CHECK(error_of([&] { device.items(); }).code() == WIA_ERROR_OFFLINE);
    CHECK_THAT(error_of([&] { service.open(); }).what(), has("wia pnp connect"));
    CHECK(run(daemon.wia({"pnp", "connect"})).status == 0);
    CHECK(await_event(service).guid == WIA_EVENT_DEVICE_DISCONNECTED);
    CHECK(await_event(service).guid == WIA_EVENT_DEVICE_CONNECTED);
    CHECK(told == Words{"WIA_EVENT_POWER_SUSPEND", "WIA_EVENT_POWER_RESUME", "WIA_EVENT_DEVICE_DISCONNECTED",
                        "drvUnInitializeWia", "IStiUSD::Initialize", "WIA_EVENT_DEVICE_CONNECTED"});
    service.trace(false);
    CHECK(scans_correctly(service.open().item("Flatbed")));
}

TEST_CASE("A cancel reaches a driver that is blocked, and meanwhile a second transfer finds the device busy") {
    ON_EACH_HOST(host);
    Daemon daemon({unruly_device(host)});
    const TemporaryFolder folder;
    const Item other = daemon.connect().open().item("Flatbed");
    Program scan(daemon.wia({"scan", "--set", "arm=block@band", "--set", "pages=3", "-o", folder / "page%d.png"}));
    daemon.program().await_err("blocked");
    CHECK(scan_all(other).result == WIA_ERROR_BUSY);
    scan.signal(SIGINT);
    const Finished cancelled = scan.wait();
    CHECK(cancelled.status == 1);
    CHECK_THAT(cancelled.err, has("cancelled after 2 pages"));
    CHECK(folder.names() == Words{"page1.png", "page2.png"});
    CHECK(scans_correctly(other));
}

}  // namespace wia::test
