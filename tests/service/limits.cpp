// Limits, and resources that run out. The daemons here run under caps on memory and processor time.
#include <list>

#include "raw_client.hpp"

namespace wia::test {
namespace {

const Words capped{"prlimit", "--data=400000000", "--cpu=60"};

std::string message_of(const Json& answer) { return answer.at("error").at("message").get<std::string>(); }

}  // namespace

TEST_CASE("A request without end is refused at the limit, and takes no more memory than that") {
    Daemon daemon({unruly_device(Host::linux_host)}, {}, capped);
    RawClient client(daemon);
    const std::string chunk(1 << 20, '"');
    for (int megabytes = 0; megabytes < 600; ++megabytes) REQUIRE(client.send(chunk));
    CHECK_THAT(message_of(client.answer()), has("at most 4194304 bytes"));
    client.send('\n' + std::string(2'000'000, '[') + '\n');
    CHECK_THAT(message_of(client.answer()), has("nested more than 32 deep"));
    CHECK(client.open().contains("item"));
}

TEST_CASE("Clients, connections and waiting requests past their limits are refused") {
    const Daemon daemon({unruly_device(Host::linux_host)}, {}, capped);
    std::list<RawClient> clients;
    for (int i = 0; i < 512; ++i)
        REQUIRE(clients.emplace_back(daemon).call("hello", {{"version", 1}}).contains("result"));
    CHECK_THAT(error_of([&] { daemon.connect(); }).what(), has("at most 512 clients"));

    RawClient& client = clients.front();
    const Json flatbed = client.open();
    for (int i = 1; i < 64; ++i) REQUIRE(client.call("open").contains("result"));
    CHECK_THAT(message_of(client.call("open")), has("at most 64 connections"));
    client.transfer_until(flatbed, "stream");
    for (int i = 1; i < 256; ++i) client.request("formats", flatbed);
    CHECK_THAT(message_of(client.call("tree", flatbed)), has("at most 256 requests"));
}

TEST_CASE("A driver that asks for too many items or properties gets those within the limits") {
    const Daemon daemon({unruly_device(Host::linux_host, "unruly", R"("Items": 4000000000, "Properties": 5000)")}, {},
                        capped);
    const std::vector<Item> items = daemon.connect().open().items();
    CHECK(items.size() == 100'000);
    CHECK(items.back().describe().size() == 4096);
}

TEST_CASE("A daemon without descriptors says so, and recovers when some are free") {
    const Daemon daemon({unruly_device(Host::linux_host)}, {}, {"prlimit", "--nofile=40"});
    const Service service = daemon.connect();
    service.watch_all();
    std::list<RawClient> clients;
    Json answer;
    while ((answer = clients.emplace_back(daemon).call("hello", {{"version", 1}})).contains("result")) continue;
    CHECK_THAT(message_of(answer), has("run out of file descriptors"));
    CHECK_THAT(error_of([&] { service.open(); }).what(), has("Too many open files"));
    clients.clear();
    REQUIRE(eventually([&] { return service.status().clients == 1; }));
    CHECK(scans_correctly(service.open().item("Flatbed")));
}

TEST_CASE("A full disk fails the scan, and leaves the earlier file and the device as they were") {
    ON_EACH_HOST(host);
    const Daemon daemon({unruly_device(host)});
    const TemporaryFolder folder;
    folder.write("page.bmp", "earlier");
    const Finished finished = run(Words{"prlimit", "--fsize=2000000"} +
                                  daemon.wia({"scan", "--set", "yextent=9000", "-o", folder / "page.bmp"}));
    CHECK(finished.status == 1);
    CHECK_THAT(finished.err, has("cannot write a file in " + folder.path().native()));
    CHECK(folder.names() == Words{"page.bmp"});
    CHECK(read_file(folder / "page.bmp") == "earlier");
    CHECK_THAT(run(daemon.wia({"scan", "-o", "/dev/full"})).err, has("No space left on device"));
    CHECK(scans_correctly(daemon.connect().open().item("Flatbed")));
}

TEST_CASE("Shared memory has no name in any file system, so a full /dev/shm does not matter") {
    const Daemon daemon({unruly_device(Host::linux_host)});
    RawClient client(daemon);
    client.call("hello", {{"version", 1}});
    CHECK(std::filesystem::read_symlink(client.call("open")["result"]["memory"].get<std::string>()) ==
          "/memfd:wiad-image (deleted)");
}

}  // namespace wia::test
