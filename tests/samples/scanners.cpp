// The sample scanners: their pages, feeders and mishaps.
#include "pages.hpp"

namespace wia::test {
namespace {

std::int64_t handling_status(const Device& device) {
    return device.root().get(WIA_DPS_DOCUMENT_HANDLING_STATUS).integer();
}

Image scan_one(const Item& item) {
    const Scanned scanned = scan_all(item);
    REQUIRE(scanned.error.empty());
    REQUIRE(scanned.files.size() == 1);
    return scanned.images().at(0);
}

class StatusLog final : public TransferSink {
public:
    HRESULT device_status(HRESULT status) override {
        statuses.push_back(status);
        return WIA_STATUS_NOT_HANDLED;
    }

    std::vector<HRESULT> statuses;
};

// Cancels from the client's side while the driver is stalled halfway down a page, where it makes no callback.
class Canceller final : public PageCollector {
public:
    Canceller(const Service& service, int& whole_pages)
        : PageCollector([&whole_pages](const Page&) { ++whole_pages; }), service_(service), whole_pages_(whole_pages) {}

    void progress(int percent) override {
        if (whole_pages_ == 1 && percent >= 50 && percent < 100) service_.interrupt();
    }

private:
    const Service& service_;
    int& whole_pages_;
};

}  // namespace

TEST_CASE("Two clients of a sample scanner set different resolutions, and each gets its own page to the pixel") {
    ON_EACH_HOST(host);
    const std::string name = GENERATE("scanner", "legacy", "micro");
    CAPTURE(name);
    const Daemon daemon({{name, driver_of(host, name)}});
    const Item first = daemon.connect().open().item("Flatbed");
    const Item second = daemon.connect().open().item("Flatbed");
    first.write({{WIA_IPS_XRES, 75}, {WIA_IPS_YRES, 75}});
    second.write({{WIA_IPS_XRES, 200}, {WIA_IPS_YRES, 100}});

    const Image small = scan_one(first);
    const Image large = scan_one(second);
    CHECK(std::vector{small.info.width, small.info.height, small.info.x_dpi} == std::vector{637U, 825U, 75U});
    CHECK(std::vector{large.info.width, large.info.height, large.info.y_dpi} == std::vector{1700U, 1100U, 100U});
    for (const Image& page : {small, large}) {
        const Comparison comparison = compare_with_test_page(page);
        CHECK(comparison.compared > 90'000);
        CHECK(comparison.wrong == 0);
        CHECK(label_of(page) == "bed");
    }
}

TEST_CASE("An odd area is right at each depth and in each format, and a bitmap is as large as WIA_IPA_ITEM_SIZE") {
    ON_EACH_HOST(host);
    const std::string name = GENERATE("scanner", "legacy", "micro");
    CAPTURE(name);
    const Item item = start_driver(driver_of(host, name)).open().item("Flatbed");
    item.write({{WIA_IPS_XRES, 100}, {WIA_IPS_YRES, 100}});
    item.write({{WIA_IPS_XPOS, 73}, {WIA_IPS_YPOS, 191}, {WIA_IPS_XEXTENT, 613}, {WIA_IPS_YEXTENT, 157}});
    for (const WIA_FORMAT_INFO& pair : item.formats()) {
        for (const auto& [type, depth] :
             {std::pair{WIA_DATA_THRESHOLD, 1U}, {WIA_DATA_GRAYSCALE, 8U}, {WIA_DATA_COLOR, 24U}}) {
            INFO(guid_name(pair.guidFormatID) << " at depth " << depth);
            item.write({{WIA_IPA_TYMED, pair.lTymed}, {WIA_IPA_FORMAT, pair.guidFormatID}, {WIA_IPA_DATATYPE, type}});
            const Scanned scanned = scan_all(item, {.buffer_size = 1, .double_buffering = true});
            REQUIRE(scanned.result == S_OK);
            const Image page = scanned.images().at(0);
            CHECK(page.info.stored_depth == depth);
            const Comparison comparison = compare_with_test_page(page, 73, 191);
            CHECK(comparison.compared == 613 * 157);
            CHECK(comparison.wrong == 0);
            if (pair.guidFormatID == WiaImgFmt_BMP)
                CHECK(item.get(WIA_IPA_ITEM_SIZE).integer() == std::ssize(scanned.files.at(0)));
        }
    }
}

TEST_CASE("Brightness, contrast, threshold, intent and rotation act on the scanner's page") {
    ON_EACH_HOST(host);
    const Item item = start_driver(sample(host, "scanner")).open().item("Flatbed");
    item.set(WIA_IPS_CUR_INTENT, WIA_INTENT_IMAGE_TYPE_GRAYSCALE | WIA_INTENT_MINIMIZE_SIZE);
    CHECK(item.read({WIA_IPA_DEPTH, WIA_IPS_XRES}) == std::vector<Value>{8, 75});
    // The fifth step of the ramp, which is 68.
    const auto step = [&] { return scan_one(item).rgb(210, 260) & 255; };
    CHECK(step() == 68);
    item.set(WIA_IPS_BRIGHTNESS, 200);
    CHECK(step() == 68 + 51);
    item.write({{WIA_IPS_BRIGHTNESS, 0}, {WIA_IPS_CONTRAST, 500}});
    CHECK(step() == 128 - 90);
    item.write({{WIA_IPS_CONTRAST, 0}, {WIA_IPA_DATATYPE, WIA_DATA_THRESHOLD}, {WIA_IPS_THRESHOLD, 68}});
    CHECK(step() == 255);
    item.set(WIA_IPS_THRESHOLD, 69);
    CHECK(step() == 0);

    item.set(WIA_IPA_DATATYPE, WIA_DATA_COLOR);
    Image before = scan_one(item);
    for (const LONG rotation : {LANDSCAPE, ROT180, ROT270}) {
        item.set(WIA_IPS_ROTATION, rotation);
        const Image after = scan_one(item);
        REQUIRE(std::pair(after.info.width, after.info.height) == std::pair(before.info.height, before.info.width));
        std::size_t wrong = 0;
        for (std::uint32_t y = 0; y < before.info.height; ++y) {
            for (std::uint32_t x = 0; x < before.info.width; ++x)
                wrong += before.rgb(x, y) != after.rgb(y, before.info.width - 1 - x);
        }
        CHECK(wrong == 0);
        before = after;
    }
    CHECK(item.read({WIA_IPS_XEXTENT, WIA_IPS_YEXTENT}) == std::vector<Value>{637, 825});
}

TEST_CASE("The feeder's page size, orientation and extents follow each other") {
    ON_EACH_HOST(host);
    const Device device = start_driver(sample(host, "scanner"), {"Bed=a4"}).open();
    CHECK(device.item("Flatbed").read({WIA_IPS_XEXTENT, WIA_IPS_YEXTENT}) == std::vector<Value>{1240, 1753});
    const Item feeder = device.item("Feeder");
    const auto page = [&] {
        return feeder.read(
            {WIA_IPS_PAGE_SIZE, WIA_IPS_PAGE_WIDTH, WIA_IPS_PAGE_HEIGHT, WIA_IPS_XEXTENT, WIA_IPS_YEXTENT});
    };
    feeder.write({{WIA_IPS_XRES, 100}, {WIA_IPS_YRES, 100}});
    CHECK(page() == std::vector<Value>{WIA_PAGE_A4, 8267, 11692, 826, 1169});
    feeder.set(WIA_IPS_XPOS, 100);
    CHECK(page() == std::vector<Value>{WIA_PAGE_CUSTOM, 7500, 11690, 750, 1169});
    feeder.set(WIA_IPS_PAGE_SIZE, WIA_PAGE_LETTER);
    CHECK(page() == std::vector<Value>{WIA_PAGE_LETTER, 8500, 11000, 850, 1100});
    CHECK(feeder.get(WIA_IPS_XPOS) == Value(0));
    CHECK(error_of([&] {
              feeder.write({{WIA_IPS_PAGE_SIZE, WIA_PAGE_LETTER}, {WIA_IPS_ORIENTATION, LANDSCAPE}});
          }).code() == E_INVALIDARG);
    feeder.write({{WIA_IPS_PAGE_SIZE, WIA_PAGE_USSTATEMENT}, {WIA_IPS_ORIENTATION, LANDSCAPE}});
    CHECK(page() == std::vector<Value>{WIA_PAGE_USSTATEMENT, 5500, 8500, 850, 550});
    feeder.set(WIA_IPS_YEXTENT, 500);
    CHECK(page() == std::vector<Value>{WIA_PAGE_CUSTOM, 5000, 8500, 850, 500});
}

TEST_CASE("The legacy scanner gives front 1, back 1 and front 2 from its one child item") {
    ON_EACH_HOST(host);
    const Device device = start_driver(sample(host, "legacy")).open();
    CHECK(paths_of(device) == Words{"Root", "Flatbed"});
    CHECK(device.root().get(WIA_DPS_DOCUMENT_HANDLING_CAPABILITIES) == Value(FEED | FLAT | DUP));
    const Scanned scanned = scan_all(use_feeder(device, DUPLEX | FRONT_FIRST, 3));
    CHECK(scanned.result == S_OK);
    CHECK(labels_of(scanned) == Words{"front 1", "back 1", "front 2"});
}

TEST_CASE("A client that takes one file at a time from the legacy scanner gets both sides of each sheet") {
    ON_EACH_HOST(host);
    const Item item = use_feeder(start_driver(sample(host, "legacy"), {"Sheets=2"}).open(), DUPLEX, ALL_PAGES);
    Words labels;
    PageCollector collector(
        [&](const Page& page) { labels.push_back(label_of(decode_pages(page.file.map().bytes()).at(0))); });
    for (int page = 0; page < 4; ++page) CHECK(item.download(collector) == S_OK);
    CHECK(labels == Words{"front 1", "back 1", "front 2", "back 2"});
    CHECK(error_of([&] { item.download(collector); }).code() == WIA_ERROR_PAPER_EMPTY);
}

TEST_CASE("Both scanners count sides in the order selected, and say how the paper ran out") {
    ON_EACH_HOST(host);
    const std::string name = GENERATE("scanner", "legacy");
    CAPTURE(name);
    const Device device = start_driver(sample(host, name)).open();
    const struct {
        const char* hardware;
        LONG sides, pages;
        HRESULT result;
        Words labels;
        LONG status;
    } jobs[] = {
        {"Sheets=3", DUPLEX | BACK_FIRST, 3, S_OK, {"back 1", "front 1", "back 2"}, FEED_READY | DUP_READY},
        {"", FRONT_ONLY, 1, S_OK, {"front 3"}, 0},
        {"Sheets=2", DUPLEX, ALL_PAGES, S_OK, {"front 1", "back 1", "front 2", "back 2"}, 0},
        {"Sheets=2", FRONT_ONLY, 5, WIA_STATUS_END_OF_MEDIA, {"front 1", "front 2"}, 0},
        {"Sheets=0", FRONT_ONLY, ALL_PAGES, WIA_ERROR_PAPER_EMPTY, {}, 0},
        {"Sheets=4; JamAt=3", FRONT_ONLY, ALL_PAGES, WIA_ERROR_PAPER_JAM, {"front 1", "front 2"}, PAPER_JAM},
        {"", FRONT_ONLY, 1, WIA_ERROR_PAPER_JAM, {}, PAPER_JAM},
        {"Sheets=4; DoubleFeedAt=2", FRONT_ONLY, 3, WIA_ERROR_MULTI_FEED, {"front 1"}, MULTIPLE_FEED},
        {"Sheets=1", FRONT_ONLY, 1, S_OK, {"front 1"}, 0},
    };
    for (const auto& job : jobs) {
        INFO("job " << &job - jobs << ": " << job.hardware);
        simulate(device, job.hardware);
        const Scanned scanned = scan_all(use_feeder(device, job.sides, job.pages));
        CHECK(hresult_name(scanned.result) == hresult_name(job.result));
        CHECK(labels_of(scanned) == job.labels);
        CHECK(handling_status(device) == (FLAT_READY | job.status));
    }
    CHECK_THAT(error_of([&] { use_feeder(device, DUPLEX | FRONT_ONLY, 1); }).what(), has("exclude each other"));
}

TEST_CASE("libtiff reads every page of a multi-page TIFF from either scanner, also after a jam") {
    ON_EACH_HOST(host);
    const std::string name = GENERATE("scanner", "legacy");
    CAPTURE(name);
    const Device device = start_driver(sample(host, name), {"Sheets=2"}).open();
    const Item item = use_feeder(device, DUPLEX, ALL_PAGES);
    item.set(WIA_IPA_TYMED, TYMED_MULTIPAGE_FILE);
    const Scanned scanned = scan_all(item);
    REQUIRE(scanned.files.size() == 1);
    CHECK(image_format_of(as_octets(scanned.files[0])) == ImageFormat::tiff);
    CHECK(labels_of(scanned) == Words{"front 1", "back 1", "front 2", "back 2"});
    for (const Image& page : scanned.images()) CHECK(compare_with_test_page(page).wrong == 0);

    simulate(device, "Sheets=2; JamAt=3");
    const Scanned jammed = scan_all(item);
    CHECK(jammed.result == WIA_ERROR_PAPER_JAM);
    CHECK(labels_of(jammed) == Words{"front 1", "back 1"});
}

TEST_CASE("What the user does to a scanner shows in its events, its status and its scans") {
    ON_EACH_HOST(host);
    const std::string name = GENERATE("scanner", "legacy");
    CAPTURE(name);
    const Service service = start_driver(sample(host, name));
    const Device device = service.open();
    const Item bed = device.item("Flatbed");
    service.watch("");

    simulate(device, "Button; Sheets=0; Cover=open");
    for (const GUID& event : {WIA_EVENT_SCAN_IMAGE, WIA_EVENT_FEEDER_EMPTIED, WIA_EVENT_COVER_OPEN})
        CHECK(await_event(service).guid == event);
    CHECK(handling_status(device) == (FLAT_COVER_UP | PATH_COVER_UP));
    const Scanned open = scan_all(bed);
    CHECK(open.result == WIA_ERROR_COVER_OPEN);
    CHECK_THAT(open.error, has("the cover is open"));

    simulate(device, "cover=CLOSED; Offline=1");
    for (const GUID& event : {WIA_EVENT_COVER_CLOSED, WIA_EVENT_DEVICE_NOT_READY})
        CHECK(await_event(service).guid == event);
    CHECK(device.online_state() == STI_ONLINESTATE_OFFLINE);
    CHECK(scan_all(bed).result == WIA_ERROR_OFFLINE);

    simulate(device, "Offline=0; WarmUp=250");
    CHECK(await_event(service).guid == WIA_EVENT_DEVICE_READY);
    CHECK(device.online_state() == STI_ONLINESTATE_OPERATIONAL);
    StatusLog log;
    CHECK(bed.scan(log) == S_OK);
    CHECK(bed.scan(log) == S_OK);
    const std::vector<HRESULT> warming{WIA_STATUS_WARMING_UP, WIA_STATUS_WARMING_UP, WIA_STATUS_WARMING_UP,
                                       WIA_STATUS_CLEAR};
    CHECK(log.statuses == (name == "scanner" ? warming : std::vector<HRESULT>()));
}

TEST_CASE("A cancel frees a stalled scanner, keeps the finished page, and leaves it able to scan") {
    ON_EACH_HOST(host);
    const std::string name = GENERATE("scanner", "legacy");
    CAPTURE(name);
    const Service service = start_driver(sample(host, name), {"StallAt=2"});
    const Item item = use_feeder(service.open(), FRONT_ONLY, ALL_PAGES);
    int whole_pages = 0;
    Canceller canceller(service, whole_pages);
    CHECK(item.scan(canceller) == S_FALSE);
    CHECK(whole_pages == 1);
    service.clear_interrupt();
    CHECK(labels_of(scan_all(item)) == Words{"front 3"});
}

TEST_CASE("A bad setting for the simulated hardware is refused by name, with those beside it") {
    ON_EACH_HOST(host);
    const Device device = start_driver(sample(host, "scanner")).open();
    const std::pair<const char*, const char*> cases[] = {
        {"Sheets=0; Colour=red", R"(no control named "Colour"; valid: Pictures, Sheets)"},
        {"Sheets=-1", R"(Sheets takes a number from 0 to 4095, not "-1")"},
        {"Sheets=", "Sheets takes a number"},
        {"Sheets=99999999999", "Sheets takes a number"},
        {"Sheets=0; Cover=ajar", "Cover takes closed or open"},
        {"Pictures=/no/such/folder", "cannot read the folder /no/such/folder"}};
    for (const auto& bad : cases) CHECK_THAT(error_of([&] { simulate(device, bad.first); }).what(), has(bad.second));
    CHECK((handling_status(device) & FEED_READY) != 0);

    const Finished started = run_wia({"--driver", sample(host, "scanner"), "--data", "Bed=a3", "tree"});
    CHECK(started.status != 0);
    CHECK_THAT(started.err, has(R"(Bed takes letter or a4, not "a3")"));
}

TEST_CASE("The legacy scanner's private item can be scanned from, and only by its own connection") {
    ON_EACH_HOST(host);
    const Daemon daemon({{"legacy", sample(host, "legacy")}});
    const Device own = daemon.connect().open();
    const Device other = daemon.connect().open();
    own.root().command(own.root().capabilities().commands.at(1).guid);
    CHECK(paths_of(own) == Words{"Root", "Flatbed", "Calibration"});
    CHECK(paths_of(other) == Words{"Root", "Flatbed"});

    const Item strip = own.item("Calibration");
    const Image image = scan_one(strip);
    CHECK(std::pair(image.info.width, image.info.height) == std::pair(1275U, 150U));
    CHECK(image.rgb(160, 130) == 0x183070);
    CHECK_THAT(error_of([&] { other.item("Calibration"); }).what(), has("Calibration"));
    CHECK(own.escape(4097, {}, 4) == Bytes{2, 0, 0, 0});
    other.close();
    CHECK(own.escape(4097, {}, 4) == Bytes{1, 0, 0, 0});
}

TEST_CASE("The solid pattern is one colour, whether it is written in large bands or a row at a time") {
    ON_EACH_HOST(host);
    const Service service = start_driver(sample(host, "scanner"), {"Pattern=solid"});
    const Device device = service.open();
    const Item bed = device.item("Flatbed");
    bed.write({{WIA_IPS_XEXTENT, 101}, {WIA_IPS_YEXTENT, 53}});
    const Image banded = scan_one(bed);
    int writes = 0;
    service.listeners().call = [&](const CallRecord& call) { writes += call.name == "IStream::Write"; };
    service.trace();
    simulate(device, "RowsPerWrite=1");
    CHECK(scan_one(bed).rows == banded.rows);
    CHECK(writes == 1 + 53);
    service.listeners().call = nullptr;
    Bytes expected;
    for (int pixel = 0; pixel < 101 * 53; ++pixel) expected.insert(expected.end(), {64, 160, 224});
    CHECK(banded.rows == expected);
}

TEST_CASE("The minimal driver in C scans its chequerboard, also after a synchronize") {
    ON_EACH_HOST(host);
    const Device device = start_driver(sample(host, "minimal")).open();
    device.root().command(WIA_CMD_SYNCHRONIZE);
    const Item bed = device.item("Flatbed");
    bed.write({{WIA_IPS_XPOS, 99}, {WIA_IPS_YPOS, 300}, {WIA_IPS_XEXTENT, 3}});
    const Image image = scan_one(bed);
    CHECK(std::pair(image.info.width, image.info.height) == std::pair(3U, 300U));
    CHECK(std::vector{image.rgb(0, 0), image.rgb(1, 0)} == std::vector{0xA0A0A0U, 0x606060U});
    CHECK(error_of([&] { bed.set(WIA_IPS_XRES, 200); }).code() == E_INVALIDARG);
}

TEST_CASE("No sample gives the service a finding when its client is awkward") {
    ON_EACH_HOST(host);
    const std::string name = GENERATE("scanner", "legacy", "camera", "minimal", "micro");
    CAPTURE(name);
    const Service service = start_driver(driver_of(host, name));
    Words findings;
    service.listeners().finding = [&](const Finding& finding) {
        findings.push_back(finding.rule + ": " + finding.message);
    };
    const Device device = service.open();
    const Item item = device.first_source();
    const Words plain = scan_all(item).files;
    REQUIRE(plain.size() == 1);
    for (const TransferFaults& faults :
         {TransferFaults{.prefill = 100, .move_position = true}, {.forward_only = true}, {.no_callback = true}})
        CHECK((scan_all(item, {.faults = faults}).files == plain));

    using Point = TransferFaults::Point;
    CHECK(scan_all(item, {.faults = {Point::callback, 2, S_FALSE}}).result == S_FALSE);
    CHECK(scan_all(item, {.faults = {Point::callback, 2, E_ABORT}}).result == E_ABORT);
    if (device.model() == DriverModel::wia2) {
        CHECK(scan_all(item, {.faults = {Point::next_stream, 1, WIA_STATUS_SKIP_ITEM}}).result == S_OK);
        CHECK(scan_all(item, {.faults = {Point::next_stream, 1, S_OK}}).result == E_POINTER);
        CHECK(scan_all(item, {.faults = {Point::stream_access, 2, STG_E_MEDIUMFULL}}).result == STG_E_MEDIUMFULL);
    }
    CHECK((scan_all(item).files == plain));
    device.root().command(WIA_CMD_SYNCHRONIZE);
    service.unload();
    CHECK_THAT(join(findings, "\n"), is_empty());
}

}  // namespace wia::test
