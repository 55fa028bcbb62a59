// What clients can ask while a device is scanning.
#include "raw_client.hpp"

namespace wia::test {
namespace {

// Collects pages, and runs a test's own code in each stream and data callback.
class InquisitiveSink final : public PageCollector {
public:
    explicit InquisitiveSink(std::function<void()> ask)
        : PageCollector([this](const Page& page) { pages.emplace_back(as_text(page.file.map().bytes())); }),
          ask_(std::move(ask)) {}

    Choice begin_stream(const StreamInfo& stream) override { return ask_(), PageCollector::begin_stream(stream); }
    void write(std::uint64_t offset, std::span<const std::uint8_t> bytes) override {
        ask_();
        PageCollector::write(offset, bytes);
    }

    Words pages;

private:
    std::function<void()> ask_;
};

}  // namespace

TEST_CASE("A client reads properties and the tree from its callbacks, with no driver call, and its page is whole") {
    ON_EACH_HOST(host);
    const char* name = GENERATE("scanner", "legacy");
    const Service service = start_driver(sample(host, name));
    const Device device = service.open();
    const Item flatbed = device.item("Flatbed");
    flatbed.write({{WIA_IPS_XRES, 300}, {WIA_IPS_YRES, 300}});
    if (device.model() == DriverModel::wia1)
        flatbed.write({{WIA_IPA_TYMED, TYMED_CALLBACK}, {WIA_IPA_FORMAT, WiaImgFmt_MEMORYBMP}});
    const Words undisturbed = scan_all(flatbed).files;
    const std::size_t items = device.items().size();
    const std::vector<PropertyInfo> infos = flatbed.describe();

    int asked = 0;
    int reads_in_driver = 0;
    InquisitiveSink sink([&] {
        if (asked++ == 0) reads_in_driver = 0;
        CHECK(device.items().size() == items);
        CHECK(flatbed.get(WIA_IPS_XRES) == Value(300));
        CHECK(flatbed.describe().size() == infos.size());
        CHECK(device.root().get(WIA_IPA_ITEM_NAME) == Value("Root"));
    });
    bool acquiring = true;
    service.listeners().call = [&](const CallRecord& call) {
        reads_in_driver += acquiring && call.name == "drvReadItemProperties";
        acquiring = acquiring && call.name != "drvAcquireItemData";
    };
    service.trace();
    CHECK(flatbed.scan(sink) == S_OK);
    CHECK(asked > 20);
    CHECK(reads_in_driver == 0);
    CHECK((sink.pages == undisturbed));
}

TEST_CASE("What needs the driver fails at once in a callback, and the scan goes on") {
    const Service service = start_driver(sample(Host::linux_host, "scanner"));
    const Device device = service.open();
    const Item flatbed = device.item("Flatbed");
    const Item feeder = device.item("Feeder");
    std::optional<Device> other = service.open();
    InquisitiveSink sink([&] {
        CHECK(error_of([&] { flatbed.set(WIA_IPS_XRES, 75); }).code() == WIA_ERROR_BUSY);
        CHECK(error_of([&] { scan_all(flatbed), flatbed.formats(); }).code() == WIA_ERROR_BUSY);
        CHECK_THAT(error_of([&] { feeder.describe(); }).what(), has("Feeder") && has("WIA_ERROR_BUSY"));
        other.reset();
    });
    CHECK(flatbed.scan(sink) == S_OK);
    CHECK(sink.pages.size() == 1);
    CHECK_FALSE(feeder.describe().empty());
    CHECK(service.status().devices[0].connections == 1);
}

TEST_CASE("Another client is answered during a transfer if its item is initialised, and otherwise after it, in order") {
    const Daemon daemon({unruly_device(Host::linux_host)});
    RawClient scanning(daemon), ready(daemon), fresh(daemon);
    const Json source = scanning.open();
    Json known = ready.open();
    Json unknown = fresh.open();
    known.update({{"properties", {"brightness"}}, {"values", {12}}});
    unknown.update({{"properties", {"brightness"}}, {"values", {34}}});
    ready.call("write", known);

    scanning.transfer_until(source, "data");
    fresh.request("describe", unknown);
    fresh.request("write", unknown);
    fresh.request("read", unknown);
    CHECK(ready.call("read", known)["result"]["values"] == Json::array({12}));
    CHECK(ready.call("tree", known)["result"].size() == 2);
    CHECK(daemon.status().state == "transferring");

    scanning.hang_up();
    CHECK(fresh.answer()["result"].is_array());
    CHECK(fresh.answer()["result"].is_null());
    CHECK(fresh.answer()["result"]["values"] == Json::array({34}));
}

}  // namespace wia::test
