// Long seeded runs of many clients at once. WIAD_TEST_SEED picks another seed, and WIAD_TEST_BUILD another build's
// daemon, hosts and samples, such as one with sanitizers.
#include <future>
#include <random>

#include "raw_client.hpp"

namespace wia::test {
namespace {

using Random = std::mt19937;

unsigned seed() {
    const char* given = std::getenv("WIAD_TEST_SEED");
    return given ? static_cast<unsigned>(std::stoul(given)) : 1;
}

// Runs `count` clients at once, and gathers their complaints.
Words run_clients(unsigned count, const std::function<void(unsigned client, Random&, Words& complaints)>& act) {
    std::vector<std::future<Words>> clients;
    for (unsigned client = 0; client < count; ++client) {
        clients.push_back(std::async(std::launch::async, [&act, client] {
            Random random(seed() * 100 + client);
            Words complaints;
            act(client, random, complaints);
            return complaints;
        }));
    }
    Words all;
    for (auto& client : clients) all = all + client.get();
    return all;
}

// Cancels at its first sign of progress, by reply or by interrupt.
class Canceller final : public TransferSink {
public:
    Canceller(const Service& service, bool by_reply) : service_(service), by_reply_(by_reply) {}
    Canceller(const Canceller&) = delete;
    Canceller& operator=(const Canceller&) = delete;
    ~Canceller() override { service_.clear_interrupt(); }

    Choice begin_stream(const StreamInfo&) override { return by_reply_ ? Choice::cancel : Choice::take; }
    void progress(int) override { service_.interrupt(); }

private:
    const Service& service_;
    bool by_reply_;
};

// One legal action on a sample. Gives its name if it succeeded.
const char* act_on_sample(const Service& service, std::optional<Device>& device, Random& random, Words& complaints) {
    const char* ids[] = {"scanner", "legacy", "camera"};
    if (!device) return device = service.open(ids[random() % 3]), "open";
    const std::vector<Item> items = device->items();
    const Item& item = items[random() % items.size()];
    const bool camera = device->id() == "camera";
    switch (random() % 8) {
    case 0: return std::exchange(device, std::nullopt)->close(), "close";
    case 1: return item.properties(), "read";
    case 2:
        if (camera) return item.set(WIA_IPA_TYMED, TYMED_FILE), "write";
        return item.set(WIA_IPS_XEXTENT, static_cast<std::int32_t>(random() % 120) - 20), "write";
    case 3: return item.remove(), "delete";
    case 4:
        return items[0].command(camera && random() % 8 != 0 ? WIA_CMD_TAKE_PICTURE : WIA_CMD_SYNCHRONIZE), "command";
    case 5: {
        Canceller canceller(service, random() % 2 == 0);
        return item.scan(canceller) == S_FALSE ? "cancel" : "scan";
    }
    default:
        const Item source = device->first_source();
        if (!camera) source.set(WIA_IPS_YEXTENT, 40);
        const Value width = source.get(WIA_IPA_PIXELS_PER_LINE);
        const Scanned scanned = scan_all(source);
        if (FAILED(scanned.result)) throw Error(scanned.result, scanned.error);
        if (scanned.images().at(0).info.width != width.integer())
            complaints.push_back("a page of the wrong width from " + device->id());
        return "scan";
    }
}

}  // namespace

TEST_CASE("Several clients acting at random leave locks and connections balanced") {
    INFO("seed " << seed());
    const std::filesystem::path build =
        std::getenv("WIAD_TEST_BUILD") ? std::getenv("WIAD_TEST_BUILD") : build_folder();
    std::vector<TestDevice> devices;
    for (const char* id : {"scanner", "legacy", "camera"})
        devices.push_back({id, build / cat("lib/wiad/samples/", id, ".so")});
    Daemon daemon(devices, {}, {"env", "PATH=" + (build / "bin").native()});

    std::map<std::string, int> calls;
    const Service tracer = daemon.connect();
    tracer.listeners().call = [&](const CallRecord& call) { ++calls[call.name]; };
    tracer.watch_all();
    for (const TestDevice& device : devices) tracer.unload(device.id);
    tracer.trace();
    std::atomic<bool> acting = true;
    auto reading = std::async(std::launch::async, [&] {
        while (acting) tracer.next_event();
    });

    std::mutex mutex;
    std::map<std::string, int> done;
    const Words complaints = run_clients(4, [&](unsigned, Random& random, Words& own) {
        const Service service = daemon.connect();
        std::optional<Device> device;
        for (int step = 0; step < 250; ++step) {
            try {
                const char* action = act_on_sample(service, device, random, own);
                const std::lock_guard lock(mutex);
                ++done[action];
            } catch (const Error& error) {
                constexpr HRESULT fair[] = {E_INVALIDARG, E_ACCESSDENIED, WIA_ERROR_BUSY, WIA_ERROR_ITEM_DELETED,
                                            WIA_ERROR_PAPER_EMPTY};
                if (std::count(std::begin(fair), std::end(fair), error.code()) == 0) own.emplace_back(error.what());
            }
        }
    });
    acting = false;
    tracer.interrupt();
    reading.get();
    CHECK_THAT(join(complaints, "\n"), is_empty());
    for (const char* action : {"open", "read", "write", "scan", "cancel", "delete", "command", "close"})
        CHECK(done[action] > 0);
    for (const DeviceStatus& device : tracer.status().devices) {
        CHECK(cat(device.connections, device.failure) == "0");
        tracer.unload(device.id);
    }
    CHECK(calls["drvInitializeWia"] == done["open"]);
    CHECK(calls["drvUnInitializeWia"] == done["open"]);
    CHECK(calls["drvLockWiaDevice"] == calls["drvUnLockWiaDevice"]);
    CHECK(calls["IStiUSD::LockDevice"] == calls["IStiUSD::UnLockDevice"]);
    const Finished stopped = daemon.stop();
    CHECK(stopped.status == 0);
    CHECK_THAT(stopped.err, !has("Sanitizer") && !has("runtime error") && !has("warning:") && !has("error:"));
}

namespace {

constexpr unsigned soak_clients = 4;

// 1,000 operations and 20 kills a round. Adds the events that the driver is known to have queued to `echoed`.
Words soak_round(const Daemon& daemon, unsigned round, std::vector<Words>& echoed, std::atomic<int>& pages,
                 std::atomic<int>& kills) {
    return run_clients(soak_clients, [&](unsigned client, Random& random, Words& complaints) {
        random.discard(round * 10'000ULL);
        const std::size_t index = client % 2;
        const char* id = index == 0 ? "a" : "b";
        const Service service = daemon.connect();
        std::optional<Item> flatbed;
        for (int step = 1; step <= 250; ++step) {
            try {
                if (!flatbed) flatbed = service.open(id).item("Flatbed");
                const auto grey = static_cast<std::uint8_t>(random());
                const std::string text = cat(client, ' ', round, ' ', step);
                if (const auto choice = random() % 8; choice == 0) {
                    flatbed.reset();
                } else if (choice < 3) {
                    flatbed->set(unruly::echo, text);
                    echoed[client].push_back(text);
                } else if (flatbed->write({{WIA_IPS_BRIGHTNESS, grey}, {WIA_IPS_YEXTENT, grey * 8 + 1}}); choice < 5) {
                    if (flatbed->get(WIA_IPS_BRIGHTNESS) != Value(grey)) complaints.emplace_back("a wrong value");
                } else {
                    for (const Image& page : scan_all(*flatbed).images()) {
                        if (++pages; page.rows != Bytes((grey * 8U + 1) * unruly::page_width, grey))
                            complaints.emplace_back("a wrong page");
                    }
                }
            } catch (const Error& error) {
                if (error.code() != WIA_ERROR_EXCEPTION_IN_DRIVER) complaints.emplace_back(error.what());
                flatbed.reset();
            }
            if (step % 50 != 0) continue;
            ++kills;
            if (random() % 2 == 0) {
                pid_t victim = 0;
                while ((victim = service.status().devices[index].pid) == 0) service.watch(id), service.unwatch(id);
                kill(victim, SIGKILL);
            } else {
                const Program victim(daemon.wia({"-d", id, "scan", "--set", "yextent=60000", "-o", "/dev/null"}));
                std::ignore = eventually([&] {
                    return service.status().devices[index].state == "transferring" || !is_running(victim.pid());
                });
            }
        }
    });
}

}  // namespace

TEST_CASE("A soak of 10000 operations and 200 kills has no wrong page, no lost event and no growth") {
    INFO("seed " << seed());
    Daemon daemon({unruly_device(Host::linux_host, "a"), unruly_device(Host::linux_host, "b")});
    const Service watcher = daemon.connect();
    watcher.watch_all();
    const pid_t process = daemon.program().pid();
    const std::size_t descriptors = descriptors_of(process);
    std::vector<Words> echoed(soak_clients);
    std::atomic<int> pages = 0;
    std::atomic<int> kills = 0;
    std::vector<std::size_t> resident;
    for (unsigned round = 0; round < 10; ++round) {
        CHECK_THAT(join(soak_round(daemon, round, echoed, pages, kills), "\n"), is_empty());
        CHECK(eventually([&] {
            return watcher.watch_all(), watcher.status().clients == 1 && descriptors_of(process) == descriptors;
        }));
        resident.push_back(status_of(process, "RssAnon"));
    }
    CHECK((kills == 200 && pages > 1000));
    CHECK(resident.back() < resident[2] + 512);

    // A write whose host died before it could answer may have queued its event too.
    std::vector<Words> heard(soak_clients);
    while (const auto event = watcher.next_event(std::chrono::milliseconds(0))) {
        if (event->guid != WIA_EVENT_SCAN_IMAGE) continue;
        const std::size_t client = std::stoul(event->item);
        if (std::count(echoed[client].begin(), echoed[client].end(), event->item) > 0)
            heard[client].push_back(event->item);
    }
    CHECK(heard == echoed);
}

}  // namespace wia::test
