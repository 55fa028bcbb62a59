// The flatbed minidriver, with the sample microdriver and an awkward one.
#include <fstream>

#include "pages.hpp"

namespace wia::test {
namespace {

// Installs a microdriver with other capabilities or DeviceData than the sample's INF has.
std::string install_microdriver(const TemporaryFolder& folder, const std::filesystem::path& module,
                                const std::string& capabilities, const std::string& data = {}) {
    copy_file(module, folder / ("micro" + module.extension().string()));
    std::string inf = read_file(source_folder() / "sample-drivers/micro/micro.inf");
    inf.replace(inf.find("0x13"), 4, capabilities);
    inf.insert(inf.find("Server = local"), data + '\n');
    return folder.write("micro.inf", inf);
}

void add_line(const std::string& file, const std::string& line) { std::ofstream(file, std::ios::app) << line << '\n'; }

}  // namespace

TEST_CASE("A microdriver's feeder delivers its sheets, and reports running out and jamming") {
    ON_EACH_HOST(host);
    const TemporaryFolder folder;
    const std::string controls = folder / "controls";
    const Device device = start_driver(driver_of(host, "micro"), {"Sheets=3", "ControlFile=" + controls}).open();
    CHECK(device.root().get(WIA_DPS_DOCUMENT_HANDLING_CAPABILITIES) == Value(FEED | FLAT));
    CHECK(device.root().get(WIA_DPS_DOCUMENT_HANDLING_STATUS) == Value(FLAT_READY | FEED_READY));
    CHECK(labels_of(scan_all(use_feeder(device, 0, 2))) == Words{"front 1", "front 2"});
    const Item item = use_feeder(device, 0, 4);
    const Scanned rest = scan_all(item);
    CHECK(rest.result == WIA_STATUS_END_OF_MEDIA);
    CHECK(labels_of(rest) == Words{"front 3"});
    CHECK(scan_all(item).result == WIA_ERROR_PAPER_EMPTY);

    add_line(controls, "Sheets=5; JamAt=2");
    const Scanned jammed = scan_all(item);
    CHECK(jammed.result == WIA_ERROR_PAPER_JAM);
    CHECK(labels_of(jammed) == Words{"front 1"});
    CHECK(device.root().get(WIA_DPS_DOCUMENT_HANDLING_STATUS) == Value(FLAT_READY | PAPER_JAM));
    add_line(controls, "Offline=1");
    CHECK(device.online_state() == STI_ONLINESTATE_OFFLINE);
}

TEST_CASE("A microdriver's button reaches a watcher, by polling and by interrupt") {
    ON_EACH_HOST(host);
    const std::string capabilities = GENERATE("0x13", "0x11");
    CAPTURE(capabilities);
    const TemporaryFolder folder;
    const std::string controls = folder / "controls";
    const Service service =
        start_driver(install_microdriver(folder, sample(host, "micro"), capabilities), {"ControlFile=" + controls});
    bool polled = false;
    service.listeners().call = [&](const CallRecord& call) {
        polled |= call.name == "IStiUSD::GetStatus" && call.arguments.at(0).second == "events";
    };
    service.trace();
    service.watch("");
    CHECK(service.open().root().capabilities().events.back().name == "Scan button");
    add_line(controls, "Button; Button");
    for (int press = 0; press < 2; ++press) CHECK(await_event(service).guid == WIA_EVENT_SCAN_IMAGE);
    service.unload();
    CHECK(polled == (capabilities == "0x13"));
}

TEST_CASE("The flatbed driver converts a microdriver's rows, passes its own format on, and always finishes a scan") {
    ON_EACH_HOST(host);
    const TemporaryFolder folder;
    Daemon daemon({{"awkward", install_microdriver(folder, test_driver(host, "awkward_micro"), "0x10",
                                                   R"(Resolutions = "100, 50")")}});
    const Device device = daemon.connect().open();
    const Item item = device.item("Flatbed");
    CHECK_THAT(error_of([&] { item.set(WIA_IPS_XRES, 75); }).what(), has("50, 100"));
    CHECK(error_of([&] { item.set(WIA_IPS_BRIGHTNESS, 128); }).code() == E_INVALIDARG);

    Bytes expected;
    for (int pixel = 0; pixel < 13 * 20; ++pixel)
        expected.insert(expected.end(), {static_cast<BYTE>(pixel % 13), static_cast<BYTE>(pixel / 13), 200});
    CHECK(scan_all(item).images().at(0).rows == expected);
    device.root().set(WIA_DPS_PREVIEW, WIA_PREVIEW_SCAN);
    CHECK(scan_all(item).images().at(0).rows == expected);
    item.set(WIA_IPA_FORMAT, WiaImgFmt_TXT);
    CHECK(scan_all(item).files == Words{"a file in the microdriver's own format"});
    item.set(WIA_IPA_FORMAT, WiaImgFmt_BMP);
    device.root().set(WIA_DPS_DOCUMENT_HANDLING_SELECT, FEEDER | DUPLEX);
    CHECK(scan_all(item, {.faults = {TransferFaults::Point::callback, 3, S_FALSE}}).result == S_FALSE);

    Words calls;
    for (const std::string& line : lines_of(daemon.stop().err)) {
        if (const std::size_t at = line.find("micro: "); at != std::string::npos) calls.push_back(line.substr(at + 7));
    }
    const Words scan{"first 0", "finished 0"};
    CHECK(calls == scan + scan + scan + Words{"load 5"} + scan + Words{"unload 0", "uninitialize 0"});
}

TEST_CASE("A file that is no microdriver is refused by name") {
    ON_EACH_HOST(host);
    const TemporaryFolder folder;
    const Finished refused =
        run_wia({"--driver", install_microdriver(folder, sample(host, "minimal"), "0x13"), "tree"});
    CHECK(refused.status != 0);
    CHECK_THAT(refused.err, has("MicroEntry"));
}

}  // namespace wia::test
