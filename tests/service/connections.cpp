// The sequences of the guide's core pages, as a driver that prints its own calls sees them.
#include "support.hpp"

namespace wia::test {
namespace {

constexpr const char* guide_class = "{7A1D5B20-64C1-4E0F-9B53-0C5E1A7D3001}";

TestDevice guide_device(const std::string& driver) { return {"guide", driver, cat(R"("clsid": ")", guide_class, '"')}; }

Words calls_in(const std::string& log) {
    constexpr std::string_view mark = "guide: call ";
    Words calls;
    for (const std::string& line : lines_of(log)) {
        if (const std::size_t at = line.find(mark); at != std::string::npos)
            calls.push_back(line.substr(at + mark.size()));
    }
    return calls;
}

Words locked(const std::string& call) {
    return {"drvLockWiaDevice", "LockDevice", call, "drvUnLockWiaDevice", "UnLockDevice"};
}

Words connecting(int count) {
    return Words{"LockDevice", cat("drvInitializeWia, ", count, " connected"), "UnLockDevice"} +
           locked("drvInitItemProperties Root");
}

const Words loading{"CreateInstance, aggregated", "Initialize",       "GetCapabilities", "GetStatus",
                    "drvGetCapabilities",         "drvNotifyPnpEvent"};
const Words unloading{"destructor", "DllCanUnloadNow"};

}  // namespace

TEST_CASE("Two overlapping clients each get the connection sequence and one drvUnInitializeWia, also if killed") {
    ON_EACH_HOST(host);
    const TemporaryFolder folder;
    std::string driver = test_driver(host, "guide");
    if (host == Host::linux_host) {
        const std::string abi = source_folder() / "minidriver-abi";
        driver = folder / "driver.so";
        const Finished compiled = run({"c++", "-shared", "-fPIC", "-I", abi + "/include", "-I", abi + "/posix",
                                       source_folder() / "tests/drivers/guide.cpp", "-o", driver});
        REQUIRE(compiled.err.empty());
    }
    Daemon daemon({guide_device(driver)});
    const Device first = daemon.connect().open();
    Program second(daemon.wia({"watch", "--set", "Flatbed:brightness=20"}));
    daemon.program().await_err("call drvValidateItemProperties");
    CHECK_THAT(run(daemon.wia({"status", "--json"})).out, has(R"("connections": 2)"));

    second.signal(SIGKILL);
    REQUIRE(eventually([&] { return daemon.status().connections == 1; }));
    CHECK(first.items().size() == 2);
    first.close();
    CHECK(daemon.status().connections == 0);

    const Finished stopped = daemon.stop();
    CHECK(stopped.status == 0);
    CHECK_FALSE(std::filesystem::exists(daemon.socket()));
    CHECK(calls_in(stopped.err) == loading + connecting(1) + connecting(2) + locked("drvInitItemProperties Flatbed") +
                                       locked("drvValidateItemProperties") +
                                       Words{"drvUnInitializeWia, 1 connected", "drvUnInitializeWia, 0 connected"} +
                                       unloading);
}

TEST_CASE("A read refreshes exactly the properties that were asked for") {
    ON_EACH_HOST(host);
    Daemon daemon({guide_device(test_driver(host, "guide"))});
    {
        const Item root = daemon.connect().open().root();
        CHECK(root.get(WIA_DPA_CONNECT_STATUS) == Value(WIA_DEVICE_CONNECTED));
        CHECK(root.read({WIA_IPA_ACCESS_RIGHTS, WIA_IPA_ITEM_NAME}) == std::vector<Value>{WIA_ITEM_READ, "Root"});
        CHECK(root.get(WIA_DPA_CONNECT_STATUS) == Value(WIA_DEVICE_NOT_CONNECTED));
    }
    CHECK(calls_in(daemon.stop().err) ==
          loading + connecting(1) + locked("drvReadItemProperties 1027") + locked("drvReadItemProperties 4102 4098") +
              locked("drvReadItemProperties 1027") + Words{"drvUnInitializeWia, 0 connected"} + unloading);
}

TEST_CASE("SIGTERM ends open connections before it unloads the driver") {
    ON_EACH_HOST(host);
    Daemon daemon({guide_device(test_driver(host, "guide"))});
    const Device device = daemon.connect().open();
    const pid_t host_process = daemon.status().pid;
    const Finished stopped = daemon.stop();
    CHECK(stopped.status == 0);
    CHECK(calls_in(stopped.err) == loading + connecting(1) + Words{"drvUnInitializeWia, 0 connected"} + unloading);
    CHECK_FALSE(is_running(host_process));
    CHECK_THAT(error_of([&] { device.items(); }).what(), has("the daemon has closed the connection"));
}

TEST_CASE("An undeclared event reaches no watcher, and the user is told of the broken rule") {
    ON_EACH_HOST(host);
    const Daemon daemon({guide_device(test_driver(host, "guide"))});
    const Service watcher = daemon.connect();
    watcher.watch("guide");
    const Finished deleted = run(daemon.wia({"delete", "Flatbed"}));
    CHECK(deleted.status == 1);
    CHECK_THAT(deleted.err,
               has("drvDeleteItem failed with E_INVALIDARG") && has("event-03") && has("WIA_EVENT_ITEM_DELETED"));
    watcher.cause(PnpEvent::disconnect);
    CHECK(await_event(watcher).guid == WIA_EVENT_DEVICE_DISCONNECTED);
}

}  // namespace wia::test
