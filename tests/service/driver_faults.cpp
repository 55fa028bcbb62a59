// Whatever a driver does, the daemon, other devices and the user's files come to no harm.
#include <thread>

#include "raw_client.hpp"

namespace wia::test {
namespace {

// A daemon with a device to break, and one that must not notice.
class Ward {
public:
    explicit Ward(Host host, const Words& options = {})
        : daemon({unruly_device(host), unruly_device(Host::linux_host, "bystander")}, options) {
        service.listeners().crash = [this](const Crash& crash) { crashes.push_back(crash); };
        service.watch("unruly");
        REQUIRE(scans_correctly(bystander_));
        descriptors_ = descriptors_of(daemon.program().pid());
    }

    // Arms the fault, and expects `provoke` to fail of the host's death. Then checks that all is well again.
    Error kill_by(const std::string& order, const std::function<void(const Device&, const Item&)>& provoke) {
        INFO(order);
        crashes.clear();
        const pid_t doomed = daemon.status().pid;
        Error error = error_of([&] {
            const Device device = service.open("unruly");
            const Item flatbed = device.item("Flatbed");
            device.root().set(unruly::arm, order);
            provoke(device, flatbed);
        });
        CHECK_FALSE(std::filesystem::exists(cat("/proc/", doomed)));
        REQUIRE(crashes.size() == 1);
        CHECK(await_event(service).guid == WIA_EVENT_DEVICE_DISCONNECTED);
        CHECK(scans_correctly(service.open("unruly").item("Flatbed")));
        CHECK(await_event(service).guid == WIA_EVENT_DEVICE_CONNECTED);
        CHECK(scans_correctly(bystander_));
        CHECK(eventually([&] { return descriptors_of(daemon.program().pid()) == descriptors_; }));
        return error;
    }

    Daemon daemon;
    Service service = daemon.connect();
    std::vector<Crash> crashes;

private:
    Item bystander_ = service.open("bystander").item("Flatbed");
    std::size_t descriptors_ = 0;
};

void download(const Device&, const Item& flatbed) {
    TransferSink sink;
    flatbed.download(sink);
}

}  // namespace

TEST_CASE("A crash in any entry point is named to the client, and the next connection gets a new host") {
    ON_EACH_HOST(host);
    Ward ward(host);
    const auto read = [](const Device&, const Item& flatbed) { flatbed.get(WIA_IPS_PAGES); };
    const auto unload = [&](const Device&, const Item&) { ward.service.unload("unruly"); };
    const std::pair<const char*, std::function<void(const Device&, const Item&)>> calls[] = {
        {"drvInitializeWia", [&](auto&, auto&) { ward.service.open("unruly"); }},
        {"drvUnInitializeWia", [](auto& device, auto&) { device.close(); }},
        {"drvInitItemProperties", read},
        {"drvReadItemProperties", read},
        {"drvLockWiaDevice", read},
        {"drvUnLockWiaDevice", read},
        {"LockDevice", read},
        {"drvValidateItemProperties", [](auto&, auto& flatbed) { flatbed.set(WIA_IPS_PAGES, 2); }},
        {"drvAcquireItemData", download},
        {"drvGetWiaFormatInfo", [](auto&, auto& flatbed) { flatbed.formats(); }},
        {"drvGetCapabilities", [](auto&, auto& flatbed) { flatbed.capabilities(); }},
        {"drvDeviceCommand", [](auto&, auto& flatbed) { flatbed.command(WIA_CMD_SYNCHRONIZE); }},
        {"drvAnalyzeItem", [](auto&, auto& flatbed) { flatbed.analyze(); }},
        {"drvDeleteItem", [](auto&, auto& flatbed) { flatbed.remove(); }},
        {"drvFreeDrvItemContext", [](auto&, auto& flatbed) { flatbed.remove(); }},
        {"drvGetDeviceErrorStr",
         [](auto&, auto& flatbed) { flatbed.set(unruly::arm, "jam@drvAnalyzeItem"), flatbed.analyze(); }},
        {"drvNotifyPnpEvent", [&](auto&, auto&) { ward.service.cause(PnpEvent::suspend, "unruly"); }},
        {"GetStatus", [](auto& device, auto&) { device.online_state(); }},
        {"Diagnostic", [](auto& device, auto&) { device.diagnose(); }},
        {"DeviceReset", [](auto& device, auto&) { device.reset(); }},
        {"Escape", [](auto& device, auto&) { device.escape(1, {}, 0); }},
        {"GetNotificationData",
         [](auto& device, auto&) {
             while (!device.items().empty()) continue;
         }},
        {"SetNotificationHandle", unload},
        {"Release", unload},
    };
    for (const auto& [call, provoke] : calls) {
        const Error error = ward.kill_by(cat("crash@", call), provoke);
        CHECK(error.code() == WIA_ERROR_EXCEPTION_IN_DRIVER);
        CHECK_THAT(error.what(), has("crashed") && has(call));
    }
    CHECK_THAT(join(ward.crashes.at(0).log, "\n"), has("touch_nothing"));
}

TEST_CASE("A driver that dies in any way in the middle of a page is reported with the call") {
    ON_EACH_HOST(host);
    Ward ward(host);
    for (const char* fault :
         {"crash", "crash_on_own_thread", "overflow_stack", "abort", "exit", "throw", "close_descriptors"}) {
        const Error error = ward.kill_by(cat(fault, "@band"), download);
        CHECK(error.code() == WIA_ERROR_EXCEPTION_IN_DRIVER);
        CHECK_THAT(error.what(), has("in drvAcquireItemData"));
    }
    if (host == Host::linux_host)
        CHECK_THAT(ward.kill_by("scribble_and_crash@band", download).what(), has("in an unknown call"));
}

TEST_CASE("A driver that deadlocks or spins is ended, and a slow one that reports progress is left alone") {
    ON_EACH_HOST(host);
    Ward ward(host, {"--timeout", "1"});
    CHECK_THAT(ward.kill_by("deadlock@band", download).what(), has("hung in drvAcquireItemData") && has("for 1 s"));
    const auto download_amid_events = [&](const Device& device, const Item& flatbed) {
        const std::jthread bystander([other = ward.daemon.connect()](const std::stop_token& stop) {
            try {
                while (!stop.stop_requested()) other.cause(PnpEvent::resume, "unruly");
            } catch (const Error&) {
                // The host has been ended.
            }
        });
        download(device, flatbed);
    };
    CHECK(ward.kill_by("deadlock@band", download_amid_events).code() == WIA_ERROR_DEVICE_COMMUNICATION);
    CHECK_THAT(ward.kill_by("spin@drvAnalyzeItem", [](auto&, auto& flatbed) { flatbed.analyze(); }).what(),
               has("hung in drvAnalyzeItem"));
    CHECK_THAT(ward.kill_by("spin_on_lock@drvGetWiaFormatInfo", [](auto&, auto& flatbed) { flatbed.formats(); }).what(),
               has("hung in"));
    CHECK_THAT(ward.kill_by("deadlock@Release", [&](auto&, auto&) { ward.service.unload("unruly"); }).what(),
               has("hung in IUnknown::Release"));
    CHECK(ward.crashes.at(0).timeout);

    const Item flatbed = ward.service.open("unruly").item("Flatbed");
    flatbed.set(unruly::arm, "dawdle@band");
    CHECK(scans_correctly(flatbed));
}

TEST_CASE("A driver that dies while it is loaded or unloaded fails the command with the call named") {
    ON_EACH_HOST(host);
    const Words tree{"wia", "--driver", test_driver(host, "unruly"), "tree"};
    for (const char* call : {"LoadLibrary", "DllGetClassObject", "DllCanUnloadNow"}) {
        const Finished finished = run(tree, "", {{"UNRULY_CRASH_AT", call}});
        CHECK(finished.status == 1);
        CHECK_THAT(finished.err, has(cat("crashed in ", call)));
    }
    CHECK_THAT(run(tree + Words{"--data", "Arm=abort@Initialize"}).err, has("in IStiUSD::Initialize"));
    CHECK_THAT(run(tree + Words{"--data", "Arm=deadlock@GetCapabilities", "--timeout", "1"}).err,
               has("hung in IStiUSD::GetCapabilities"));
}

TEST_CASE("A host that keeps dying is restarted ever more slowly") {
    Daemon daemon({unruly_device(Host::linux_host, "unruly", R"("Arm": "exit@drvInitializeWia")")});
    const Service service = daemon.connect();
    for (int attempt = 0; attempt < 4; ++attempt)
        CHECK(error_of([&] { service.open(); }).code() == WIA_ERROR_EXCEPTION_IN_DRIVER);
    CHECK_THAT(daemon.status().failure, has("exited with status 0"));
    CHECK_THAT(daemon.program().err(), has("waits 50 ms") && has("waits 100 ms") && has("waits 200 ms"));
}

TEST_CASE("A driver's lesser misdeeds leave its host running and its next page correct") {
    ON_EACH_HOST(host);
    Ward ward(host);
    const pid_t process = ward.daemon.status().pid;
    ward.service.open("unruly");
    const Item flatbed = ward.service.open("unruly").item("Flatbed");
    const std::pair<const char*, HRESULT> misdeeds[] = {{"bad_contexts", S_OK},
                                                        {"over_release", S_OK},
                                                        {"print", S_OK},
                                                        {"flood_log", S_OK},
                                                        {"scribble", S_OK},
                                                        {"seek_absurdly", STG_E_SEEKERROR},
                                                        {"seek_before_start", STG_E_SEEKERROR},
                                                        {"grow_absurdly", STG_E_MEDIUMFULL}};
    for (const auto& [fault, result] : misdeeds) {
        INFO(fault);
        flatbed.set(unruly::arm, cat(fault, "@band"));
        CHECK(scan_all(flatbed).result == result);
        CHECK(scans_correctly(flatbed));
    }
    CHECK(ward.daemon.status().pid == process);
    const std::string log = ward.daemon.stop().err;
    CHECK_THAT(log, has("printed") && !has("\033") && has("memory-03"));
    if (host == Host::linux_host) CHECK_THAT(log, has("the rest of them are dropped"));
}

TEST_CASE("A crash in the middle of a page keeps the finished pages, and an earlier file of that name") {
    ON_EACH_HOST(host);
    const TemporaryFolder folder;
    folder.write("page3.png", "earlier");
    const Finished finished =
        run_wia({"--driver", test_driver(host, "unruly"), "scan", "--set", "pages=3", "--set", "arm=crash@band", "-o",
                 folder / "page%d.png", "--trace", folder / "trace.json"});
    CHECK(finished.status == 1);
    CHECK(folder.names() == Words{"page1.png", "page2.png", "page3.png", "trace.json"});
    CHECK(images_in(folder / "page2.png").at(0).info.height == 256);
    CHECK(read_file(folder / "page3.png") == "earlier");
    CHECK_THAT(dump(Json::parse(read_file(folder / "trace.json"))), has("the driver crashed in drvAcquireItemData"));
}

}  // namespace wia::test
