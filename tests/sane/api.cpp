// The backend against the SANE standard, through SANE's own loader.
#include <sane/sane.h>
#include <tiffio.h>

#include <clocale>
#include <csignal>
#include <future>

#include "environment.hpp"

namespace wia::test {
namespace {

// The sample scanner in a daemon of its own, opened as an application would.
class Frontend {
public:
    explicit Frontend(const std::string& data = "", const char* driver = "scanner")
        : Frontend(TestDevice{"device", sample(Host::linux_host, driver), cat(R"("data": {)", data, '}')}) {}
    explicit Frontend(const TestDevice& device) : daemon({device}) {
        for (const auto& [name, value] : sane_environment(daemon.socket())) setenv(name.c_str(), value.c_str(), 1);
        REQUIRE(sane_init(nullptr, nullptr) == SANE_STATUS_GOOD);
        REQUIRE(sane_open("wia:device", &handle) == SANE_STATUS_GOOD);
    }
    ~Frontend() {
        sane_exit();
        unsetenv("WIAD_SOCKET");
    }

    SANE_Int number(std::string_view name) const {
        for (SANE_Int i = 0; const SANE_Option_Descriptor* option = sane_get_option_descriptor(handle, i); ++i) {
            if (option->name == name) return i;
        }
        FAIL("no option " << name);
        return 0;
    }
    const SANE_Option_Descriptor& option(std::string_view name) const {
        return *sane_get_option_descriptor(handle, number(name));
    }
    SANE_Word get(std::string_view name) const {
        SANE_Word word = 0;
        REQUIRE(sane_control_option(handle, number(name), SANE_ACTION_GET_VALUE, &word, nullptr) == SANE_STATUS_GOOD);
        return word;
    }
    SANE_Status set(std::string_view name, SANE_Word word) {
        taken = word;
        return sane_control_option(handle, number(name), SANE_ACTION_SET_VALUE, &taken, &info);
    }
    SANE_Status set(std::string_view name, std::string text) {
        return sane_control_option(handle, number(name), SANE_ACTION_SET_VALUE, text.data(), &info);
    }
    SANE_Parameters parameters() const {
        SANE_Parameters result{};
        REQUIRE(sane_get_parameters(handle, &result) == SANE_STATUS_GOOD);
        return result;
    }
    SANE_Status read() { return sane_read(handle, buffer_, sizeof buffer_, &length); }
    // Starts a page and, if that works, reads all of it.
    SANE_Status page() {
        if (const SANE_Status status = sane_start(handle); status != SANE_STATUS_GOOD) return status;
        const SANE_Parameters promised = parameters();
        std::int64_t total = 0;
        while (read() == SANE_STATUS_GOOD) total += length;
        CHECK(read() == SANE_STATUS_EOF);
        CHECK(length == 0);
        CHECK(total == std::int64_t{promised.bytes_per_line} * promised.lines);
        return SANE_STATUS_GOOD;
    }

    Daemon daemon;
    SANE_Handle handle = nullptr;
    // Of the last write, and of the last read.
    SANE_Int info = 0;
    SANE_Word taken = 0;
    SANE_Int length = 0;

private:
    SANE_Byte buffer_[32768];
};

std::int64_t peak_memory_kb() {
    const std::string status = read_file("/proc/self/status");
    return std::stoll(status.substr(status.find("VmHWM:") + 6));
}

}  // namespace

TEST_CASE("SANE options round, refuse and ask for reloads as the standard says") {
    Frontend sane;
    const SANE_Int count = sane.get("");
    CHECK(sane_get_option_descriptor(sane.handle, count - 1) != nullptr);
    CHECK(sane_get_option_descriptor(sane.handle, count) == nullptr);
    CHECK(sane_get_option_descriptor(sane.handle, -1) == nullptr);
    CHECK(sane.set("", 3) == SANE_STATUS_INVAL);
    CHECK(sane_control_option(sane.handle, sane.number("mode"), SANE_ACTION_SET_AUTO, nullptr, nullptr) ==
          SANE_STATUS_UNSUPPORTED);

    CHECK(sane.set("resolution", 290) == SANE_STATUS_GOOD);
    CHECK(sane.taken == 300);
    CHECK(sane.info == (SANE_INFO_INEXACT | SANE_INFO_RELOAD_PARAMS));
    CHECK(sane.set("brightness", 5000) == SANE_STATUS_GOOD);
    CHECK(sane.taken == 1000);
    CHECK(sane.info == SANE_INFO_INEXACT);
    CHECK(sane.set("preview", 2) == SANE_STATUS_INVAL);
    CHECK(sane.set("mode", "Sepia") == SANE_STATUS_INVAL);

    const SANE_Option_Descriptor& threshold = sane.option("threshold");
    CHECK_FALSE(SANE_OPTION_IS_ACTIVE(threshold.cap));
    CHECK(sane.set("threshold", SANE_FIX(20)) == SANE_STATUS_INVAL);
    CHECK(sane.set("mode", "Lineart") == SANE_STATUS_GOOD);
    CHECK(sane.info == (SANE_INFO_RELOAD_OPTIONS | SANE_INFO_RELOAD_PARAMS));
    CHECK(SANE_OPTION_IS_ACTIVE(threshold.cap));
    CHECK(sane.get("depth") == 1);

    // The feeder is another WIA item, and takes longer sheets than the bed.
    CHECK(sane.set("source", "ADF") == SANE_STATUS_GOOD);
    CHECK(sane.get("resolution") == 300);
    CHECK(sane.get("depth") == 1);
    CHECK(std::abs(sane.option("br-y").constraint.range->max - SANE_FIX(14 * 25.4)) <= 1);
    CHECK(sane.parameters().lines == 3300);
    CHECK(sane.parameters().bytes_per_line == 319);
}

TEST_CASE("the corners of a SANE scan area may come in either order, but may not meet") {
    Frontend sane;
    REQUIRE(sane.set("tl-x", SANE_FIX(127)) == SANE_STATUS_GOOD);
    REQUIRE(sane.set("br-x", SANE_FIX(25.4)) == SANE_STATUS_GOOD);
    CHECK(sane.page() == SANE_STATUS_GOOD);
    CHECK(sane.parameters().pixels_per_line == 4 * 150);
    REQUIRE(sane.set("br-x", SANE_FIX(127)) == SANE_STATUS_GOOD);
    CHECK(sane.page() == SANE_STATUS_INVAL);
}

TEST_CASE("SANE calls out of turn are refused, and a cancel leaves the handle ready") {
    Frontend sane;
    SANE_Handle other = nullptr;
    CHECK(sane_open("wia:absent", &other) == SANE_STATUS_INVAL);
    CHECK(sane.read() == SANE_STATUS_INVAL);
    CHECK(sane_set_io_mode(sane.handle, SANE_FALSE) == SANE_STATUS_INVAL);
    sane_cancel(sane.handle);

    REQUIRE(sane_start(sane.handle) == SANE_STATUS_GOOD);
    CHECK(sane_set_io_mode(sane.handle, SANE_FALSE) == SANE_STATUS_GOOD);
    CHECK(sane_start(sane.handle) == SANE_STATUS_DEVICE_BUSY);
    CHECK(sane.set("resolution", 75) == SANE_STATUS_DEVICE_BUSY);
    REQUIRE(sane_open("wia:", &other) == SANE_STATUS_GOOD);
    sane_cancel(other);
    sane_close(other);
    CHECK(sane.read() == SANE_STATUS_GOOD);
    sane_cancel(sane.handle);
    CHECK(sane.read() == SANE_STATUS_CANCELLED);
    CHECK(sane.length == 0);

    CHECK(sane.set("resolution", 100) == SANE_STATUS_GOOD);
    CHECK(sane.page() == SANE_STATUS_GOOD);
    CHECK(sane.parameters().lines == 1100);
}

TEST_CASE("sane_cancel from another thread stops a device that has stalled") {
    Frontend sane(R"("StallAt": 1)");
    // A cancel before the page has begun would leave the stall for the next page.
    const Service tracer = sane.daemon.connect();
    bool page_begun = false;
    tracer.listeners().call = [&](const CallRecord& call) { page_begun |= call.name == "IStream::Write"; };
    tracer.trace();
    auto started = std::async(std::launch::async, sane_start, sane.handle);
    CHECK(eventually([&] { return tracer.status().devices.at(0).state == "transferring" && page_begun; }));
    sane_cancel(sane.handle);
    CHECK(started.get() == SANE_STATUS_CANCELLED);
    CHECK(sane.page() == SANE_STATUS_GOOD);
}

TEST_CASE("a SANE batch that stops early leaves the other sheets in the feeder") {
    Frontend sane(R"("Sheets": 3)", GENERATE("scanner", "legacy"));
    REQUIRE(sane.set("source", "ADF") == SANE_STATUS_GOOD);
    for (int sheet = 0; sheet < 3; ++sheet) {
        CHECK(sane.page() == SANE_STATUS_GOOD);
        sane_cancel(sane.handle);
    }
    CHECK(sane.page() == SANE_STATUS_NO_DOCS);
    REQUIRE(sane.set("source", "Flatbed") == SANE_STATUS_GOOD);
    CHECK(sane.page() == SANE_STATUS_GOOD);
}

TEST_CASE("a device's fault becomes a SANE status, after the pages that were finished") {
    const auto [data, pages, status] = GENERATE(table<std::string, int, SANE_Status>({
        {R"("Sheets": 0)", 0, SANE_STATUS_NO_DOCS},
        {R"("Sheets": 2, "JamAt": 4)", 3, SANE_STATUS_JAMMED},
        {R"("Sheets": 2, "DoubleFeedAt": 3)", 2, SANE_STATUS_JAMMED},
        {R"("Cover": "open")", 0, SANE_STATUS_COVER_OPEN},
        {R"("Offline": 1)", 0, SANE_STATUS_IO_ERROR},
    }));
    Frontend sane(data);
    REQUIRE(sane.set("source", "ADF Duplex") == SANE_STATUS_GOOD);
    for (int page = 0; page < pages; ++page) CHECK(sane.page() == SANE_STATUS_GOOD);
    CHECK(sane.page() == status);
}

TEST_CASE("a SANE application's memory does not grow with the page") {
    Frontend sane(R"("Pattern": "solid")");
    REQUIRE(sane.set("resolution", 600) == SANE_STATUS_GOOD);
    const std::int64_t before = peak_memory_kb();
    REQUIRE(sane.page() == SANE_STATUS_GOOD);
    CHECK(peak_memory_kb() - before < 5100 * 6600 * 3 / 1024 / 4);
}

TEST_CASE("a scanner with few properties works through SANE") {
    Frontend sane("", GENERATE("minimal", "micro"));
    CHECK(sane.set("mode", "Gray") == SANE_STATUS_GOOD);
    CHECK(sane.page() == SANE_STATUS_GOOD);
    CHECK(sane.parameters().format == SANE_FRAME_GRAY);
}

TEST_CASE("The backend leaves the application's libtiff handlers, signals, locale and folder as they were") {
    const auto process_state = [] {
        std::string state = cat(std::setlocale(LC_ALL, nullptr), ' ', std::filesystem::current_path().native());
        for (const std::string& line : lines_of(read_file("/proc/self/status"))) {
            for (const char* name : {"Umask", "SigBlk", "SigIgn", "SigCgt"})
                state += line.starts_with(name) ? line : "";
        }
        return state;
    };
    static int complaints = 0;
    const TIFFErrorHandler own = [](const char*, const char*, va_list) { ++complaints; };
    const TIFFErrorHandler errors = TIFFSetErrorHandler(own);
    const TIFFErrorHandler warnings = TIFFSetWarningHandler(own);
    {
        Frontend frontend(
            TestDevice{"device", test_driver(Host::linux_host, "broken/broken"), R"("data": {"Bug": "tiff-first"})"});
        const std::string before = process_state();
        CHECK(frontend.page() == SANE_STATUS_GOOD);
        CHECK(process_state() == before);
    }
    CHECK(TIFFOpen("/no/such/file.tif", "r") == nullptr);
    CHECK(complaints == 1);
    CHECK(TIFFSetErrorHandler(errors) == own);
    CHECK(TIFFSetWarningHandler(warnings) == own);
}

}  // namespace wia::test
