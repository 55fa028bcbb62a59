// Clients that die or stall, and a daemon that is killed.
#include "raw_client.hpp"

namespace wia::test {

TEST_CASE("A client that dies at any point of a transfer frees the device and all that it held") {
    ON_EACH_HOST(host);
    Daemon daemon({unruly_device(host)});
    const Service service = daemon.connect();
    const Item flatbed = service.open().item("Flatbed");
    const pid_t process = service.status().devices[0].pid;
    const std::size_t descriptors = descriptors_of(daemon.program().pid());
    for (const char* kind : {"stream", "progress", "data", "end"}) {
        INFO(kind);
        RawClient client(daemon);
        Json params = client.open();
        params.update({{"properties", {"yextent"}}, {"values", {20'000}}});
        client.call("write", params);
        client.transfer_until(params, kind);
        client.hang_up();
        CHECK(scans_correctly(flatbed));
        CHECK(eventually([&] {
            return service.status().devices[0].connections == 1 &&
                   descriptors_of(daemon.program().pid()) == descriptors;
        }));
    }
    CHECK(service.status().devices[0].pid == process);
}

TEST_CASE("A stalled client keeps the device only until another has waited for it, and the driver is not blamed") {
    ON_EACH_HOST(host);
    const Daemon daemon({unruly_device(host)}, {"--timeout", "1"});
    const Item flatbed = daemon.connect().open().item("Flatbed");
    RawClient stalled(daemon);
    const Json params = stalled.open();
    stalled.transfer_until(params, "data");
    CHECK(scans_correctly(flatbed));
    CHECK_THAT(stalled.answer()["error"]["message"].get<std::string>(), has("stopped taking its data"));
    CHECK(stalled.call("tree", params)["result"].size() == 2);
    CHECK(daemon.status().failure.empty());
}

TEST_CASE("A driver that writes on for a client that has gone is ended") {
    const Daemon daemon({unruly_device(Host::linux_host, "unruly", R"("Arm": "write_for_ever@band")")},
                        {"--timeout", "1"});
    RawClient client(daemon);
    client.transfer_until(client.open(), "data");
    client.hang_up();
    CHECK(eventually([&] { return daemon.status().failure.find("hung in drvAcquireItemData") != std::string::npos; }));
}

TEST_CASE("A client that never reads its replies is dropped, and delays nobody") {
    const Daemon daemon({unruly_device(Host::linux_host)});
    RawClient deaf(daemon);
    Json params = deaf.open();
    params["properties"] = {unruly::echo};
    Json writing = params;
    writing["values"] = {std::string(1 << 20, 'x')};
    deaf.call("write", writing);
    std::string requests;
    for (int i = 0; i < 80; ++i) requests += request_line(1, "read", params);
    deaf.send(requests);
    CHECK(eventually([&] { return daemon.status().connections == 0; }));
    CHECK(scans_correctly(daemon.connect().open().item("Flatbed")));
}

TEST_CASE("A killed wia leaves no file, no daemon and no host") {
    ON_EACH_HOST(host);
    const TemporaryFolder folder;
    folder.write("page.png", "earlier");
    Program scan({"wia", "--driver", test_driver(host, "unruly"), "-v", "scan", "--set", "arm=block@band", "-o",
                  folder / "page.png"});
    scan.await_err("blocked");
    const pid_t host_process = std::stoi(scan.err().substr(scan.err().find("in process ") + 11));
    const pid_t daemon = static_cast<pid_t>(status_of(host_process, "PPid"));
    scan.signal(SIGKILL);
    CHECK(eventually([&] { return !is_running(host_process) && !is_running(daemon); }));
    CHECK(folder.names() == Words{"page.png"});
    CHECK(read_file(folder / "page.png") == "earlier");
}

TEST_CASE("A killed daemon takes its hosts along, a live one refuses a second, and a restart needs no clean-up") {
    ON_EACH_HOST(host);
    Daemon daemon({unruly_device(host)});
    const Words second{"wiad", "--socket", daemon.socket(), "--driver", test_driver(host, "unruly")};
    const Finished refused = run(second);
    CHECK(refused.status == 2);
    CHECK_THAT(refused.err, has("another wiad is listening"));

    const TemporaryFolder folder;
    Program scan(daemon.wia({"scan", "--set", "arm=block@band", "-o", folder / "page.png"}));
    daemon.program().await_err("blocked");
    const pid_t host_process = daemon.status().pid;
    daemon.program().signal(SIGKILL);
    CHECK_THAT(scan.wait().err, has("the daemon has closed the connection"));
    CHECK(eventually([&] { return !is_running(host_process); }));
    CHECK(folder.names().empty());

    Program restarted(second);
    restarted.await_err("listening on");
    CHECK(scans_correctly(daemon.connect().open().item("Flatbed")));
    restarted.signal(SIGTERM);
    CHECK(restarted.wait().status == 0);
}

TEST_CASE("A daemon shuts down even if a driver hangs while it is unloaded") {
    Daemon daemon({unruly_device(Host::linux_host, "unruly", R"("Arm": "deadlock@Release")")}, {"--timeout", "0"});
    daemon.connect().watch_all();
    const pid_t host_process = daemon.status().pid;
    daemon.program().signal(SIGTERM);
    daemon.program().await_err("shutting down");
    CHECK(daemon.stop().status == 0);
    CHECK_FALSE(is_running(host_process));
}

}  // namespace wia::test
