// The driver's side of USB.
#include "../samples/pages.hpp"
#include "devices.hpp"
#include "messages.hpp"

namespace wia::test {
namespace {

void exercise(Host host, const char* name, int fewest_calls) {
    const Finished finished =
        run({"wia", "--driver", test_driver(host, "usb_calls"), "--usb", simulator("Loop"), "tree"}, {},
            {{"USB_EXERCISE", name}});
    INFO(finished.err);
    CHECK_THAT(finished.err, !has("WRONG"));
    const std::size_t at = finished.err.find("verified ");
    REQUIRE(at != std::string::npos);
    CHECK(std::stoi(finished.err.substr(at + 9)) >= fewest_calls);
}

void scan_live_and_replayed(const Words& driver, const char* device, std::uint32_t width, std::uint32_t height) {
    const TemporaryFolder folder;
    const Finished live = run_wia(driver + Words{"--usb", simulator(device), "--usb-record", folder / "scan.pcap",
                                                 "scan", "-o", folder / "live.bmp"});
    const Finished replayed =
        run_wia(driver + Words{"--usb", "replay:" + folder / "scan.pcap", "scan", "-o", folder / "again.bmp"});
    INFO(live.err << replayed.err);
    REQUIRE(live.status + replayed.status == 0);
    CHECK(is_scanners_page(folder / "live.bmp", width, height));
    CHECK(is_scanners_page(folder / "again.bmp", width, height));
}

Service start_usb_sample(Host host) {
    return Service::start(
        {.configuration = std::filesystem::path(sample(host, "usb")).replace_filename("devices.json")});
}

}  // namespace

TEST_CASE("usbscan answers every control, at any length, from several handles and threads") {
    ON_EACH_HOST(host);
    exercise(host, "usbscan", 60);
}

TEST_CASE("under Wine the port works with every kind of completion, and SetupAPI, CfgMgr and WinUSB know it") {
    if (hosts().back() != Host::wine) return;
    exercise(Host::wine, "windows", 40);
    exercise(Host::wine, "winusb", 40);
}

TEST_CASE(
    "DLLs made with MinGW's headers alone scan from the device that selects their model, and from its recording") {
    if (hosts().back() != Host::wine) return;
    const Words inf{"--driver", build_folder() / "tests/drivers-windows/plain_usb.inf"};
    scan_live_and_replayed(inf, "Scanner", 200, 150);
    scan_live_and_replayed(inf, "Composite", 200, 150);

    const Finished stranger = run_wia(inf + Words{"--usb", simulator("Stranger"), "tree"});
    CHECK(stranger.status == 2);
    CHECK_THAT(stranger.err, has("1209:0077") && has("plain_usb-1, plain_usb-2"));
    const TemporaryFolder folder;
    CHECK(run_wia(inf + Words{"-d", "plain_usb-1", "--usb", simulator("Stranger"), "scan", "-o", folder / "a.bmp"})
              .status == 0);
    CHECK_THAT(run_wia(inf + Words{"-d", "plain_usb-2", "--usb", simulator("Scanner"), "tree"}).err,
               has("no interface 1"));
    for (const char* model : {"plain_usb-1", "plain_usb-2"})
        CHECK_THAT(run_wia(inf + Words{"-d", model, "scan", "-o", folder / "b.bmp"}).err, has("add --usb"));
}

TEST_CASE("each host finds its own USB device and no other") {
    if (hosts().back() != Host::wine) return;
    const std::string inf = build_folder() / "tests/drivers-windows/plain_usb.inf";
    const std::string link = "\"usb\": " + dump(Json(simulator("Composite")));
    const Daemon daemon({{"one", inf, link}, {"two", inf, link}});
    const Service service = daemon.connect();
    const Device one = service.open("one-2"), two = service.open("two-2");
    CHECK(scan_all(one.first_source()).files.size() == 1);
    CHECK(scan_all(two.first_source()).files.size() == 1);
}

TEST_CASE("a microdriver scans through the handles in SCANINFO, and again from the recording") {
    ON_EACH_HOST(host);
    scan_live_and_replayed({"--driver", test_driver(host, "usb_micro")}, "Scanner", 300, 225);
}

TEST_CASE("a driver that needs a USB device and has none is told how to get one") {
    ON_EACH_HOST(host);
    const Finished finished = run_wia({"--driver", sample(host, "usb"), "tree"});
    CHECK(finished.status == 2);
    CHECK(lines_of(finished.err).size() == 1);
    CHECK_THAT(finished.err, has("needs a USB device") && has("--usb exec:"));
}

TEST_CASE("the usb sample scans both sides, has a button, and comes back after it is unplugged") {
    ON_EACH_HOST(host);
    const Service service = start_usb_sample(host);
    service.watch("usb");
    const Device device = service.open("usb");
    const Comparison page = compare_with_test_page(scan_all(device.item("Flatbed")).images().at(0));
    CHECK(page.compared > 100'000);
    CHECK(page.wrong == 0);
    simulate(device, "Sheets=2");
    CHECK(labels_of(scan_all(use_feeder(device, DUPLEX, ALL_PAGES))) ==
          Words{"front 1", "back 1", "front 2", "back 2"});
    simulate(device, "Button");
    CHECK(await_event(service).guid == WIA_EVENT_SCAN_IMAGE);

    service.cause(PnpEvent::disconnect, "usb");
    CHECK(await_event(service).guid == WIA_EVENT_DEVICE_DISCONNECTED);
    CHECK(error_of([&] { service.open("usb"); }).code() == WIA_ERROR_OFFLINE);
    service.cause(PnpEvent::connect, "usb");
    CHECK(await_event(service).guid == WIA_EVENT_DEVICE_CONNECTED);
    CHECK(labels_of(scan_all(service.open("usb").item("Flatbed"))) == Words{"bed"});
}

TEST_CASE(
    "a device that is unplugged during a scan fails it and raises the event, and the next client finds it again") {
    const Service service =
        Service::start({.driver = test_driver(Host::linux_host, "usb_micro"), .usb = simulator("Unplugging")});
    service.watch("");
    CHECK_THAT(scan_all(service.open().first_source()).error, has("the USB device was unplugged"));
    CHECK(await_event(service).guid == WIA_EVENT_DEVICE_DISCONNECTED);
    CHECK(service.open().items().size() == 2);
    CHECK(await_event(service).guid == WIA_EVENT_DEVICE_CONNECTED);
}

TEST_CASE("each transfer is traced below the driver call that made it, and a hang names the one that is pending") {
    ON_EACH_HOST(host);
    const Service service =
        Service::start({.driver = test_driver(host, "usb_micro"), .timeout_seconds = 2, .usb = simulator("Silent")});
    std::vector<CallRecord> writes;
    service.listeners().call = [&](const CallRecord& call) {
        if (call.name == "USB bulk OUT") writes.push_back(call);
    };
    service.trace();
    CHECK_THAT(scan_all(service.open().first_source()).error,
               has("hung in Scan(SCAN_FIRST), with USB bulk IN 0x81 of"));
    REQUIRE(writes.size() == 1);
    CHECK(writes[0].depth == 2);
    using Arguments = decltype(CallRecord::arguments);
    CHECK(writes[0].arguments == Arguments{{"by", "WriteFile"},
                                           {"endpoint", "0x02"},
                                           {"length", "16"},
                                           {"data", "00 00 00 00 00 00 00 00 2c 01 00 00 e1 00 00 00"},
                                           {"done", "16"}});
}

}  // namespace wia::test
