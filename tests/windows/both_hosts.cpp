// One driver source behaves the same as a .so and as a .dll.
#include "installer.hpp"
#include "support.hpp"

namespace wia::test {
namespace {

struct Observed {
    std::vector<std::string> files;
    Words calls;
};

Observed scan_every_source(Host host, const std::string& name) {
    Observed observed;
    const Service service = start_driver(sample(host, name), {"Sheets=2"});
    // Polls come on a thread of their own, at times that differ from run to run.
    std::vector<CallRecord> calls;
    service.listeners().call = [&](const CallRecord& call) { calls.push_back(call); };
    service.trace();
    const Device device = service.open();
    for (const Item& item : device.items()) {
        if (!(item.info().flags & WiaItemTypeFile)) continue;
        const Scanned scanned = scan_all(item);
        CHECK(scanned.error.empty());
        observed.files.insert(observed.files.end(), scanned.files.begin(), scanned.files.end());
    }
    device.close();
    service.unload();

    std::vector<std::uint32_t> pollers;
    for (const CallRecord& call : calls) {
        if (call.name == "IStiUSD::GetStatus" && call.thread != calls.front().thread) pollers.push_back(call.thread);
    }
    for (const CallRecord& call : calls) {
        if (call.callee == CallRecord::Callee::driver && std::count(pollers.begin(), pollers.end(), call.thread) == 0)
            observed.calls.push_back(cat(call.name, ' ', hresult_name(call.result)));
    }
    service.listeners().call = nullptr;
    return observed;
}

}  // namespace

TEST_CASE("Each sample gives identical files and gets identical calls on both hosts") {
    const std::string name = GENERATE("scanner", "legacy", "camera", "minimal", "micro");
    CAPTURE(name);
    const Observed native = scan_every_source(Host::linux_host, name);
    const Observed wine = scan_every_source(Host::wine, name);
    CHECK(std::count(native.calls.begin(), native.calls.end(), "drvAcquireItemData S_OK") > 0);
    CHECK(native.calls == wine.calls);
    CHECK_FALSE(native.files.empty());
    CHECK((native.files == wine.files));
}

TEST_CASE("An INF prefers its DLL to a .so beside it, unless the user names the .so") {
    const TemporaryFolder folder;
    const std::string library = folder.write("scanner.so", read_file(sample(Host::linux_host, "scanner")));
    folder.write("Scanner.DLL", read_file(sample(Host::wine, "scanner")));
    const std::string inf = folder.write(
        "scanner.inf", read_file(std::filesystem::path(sample(Host::wine, "scanner")).replace_extension("inf")));
    CHECK(install({.driver = inf}).at(0).host == HostKind::wine);
    const InstalledDevice named = install({.driver = library}).at(0);
    CHECK(named.host == HostKind::linux_host);
    CHECK(named.installation.manufacturer == "wiad");
}

}  // namespace wia::test
