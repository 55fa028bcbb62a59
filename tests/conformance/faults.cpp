// Faults that users have met in real drivers: each is found, named, and not buried under other findings.
#include "checking.hpp"

namespace wia::test {
namespace {

struct Fault {
    const char* bug;
    const char* scenario;
    const char* rule;
    const char* words;
};

constexpr Fault faults[] = {
    {"picture-01-upside-down", "pictures", "picture-08", "rows are in reverse order"},
    {"picture-01-mirror", "pictures", "picture-08", "columns are in reverse order"},
    {"picture-01-bands", "pictures", "picture-08", "bands of rows are in the wrong order"},
    {"picture-03-red-blue", "pictures", "picture-08", "red and blue are swapped"},
    {"picture-08", "pictures", "picture-08", "of rows are blank"},
    {"picture-02", "whole-pages", "picture-02", "its last 38% of rows are blank"},
    {"field-12-halfway", "whole-pages", "field-12", "crashed in drvAcquireItemData"},
    {"transfer-08-far-down", "whole-pages", "transfer-08", "no Seek"},
    {"transfer-31", "whole-pages", "transfer-31", "stayed at 0%"},
    {"feeder-14", "dozen", "feeder-14", "after page 8"},
    {"jam-on-page-2", "page-count", "feeder-01", "WIA_ERROR_PAPER_JAM during page 2"},
    {"feeder-06-fronts", "duplex", "feeder-06", "expected both sides"},
    {"validate-16", "intents", "validate-16", "WIA_IPA_DATATYPE: it is WIA_DATA_GRAYSCALE"},
    {"validate-16-depth", "intents", "validate-16", "WIA_IPA_DEPTH: it stays 24"},
    {"validate-17", "survey", "validate-17", "WIA_IPA_PIXELS_PER_LINE is 1275"},
    {"validate-18", "sliders", "validate-18", "WIA_IPS_XPOS: it went from 13 to 0"},
    {"validate-02-first-maximum", "valid-values", "validate-02", "it refused 1279"},
    {"prop-valid-15", "properties", "prop-valid-15", "at the end of its range"},
    {"prop-valid-16", "properties", "prop-valid-16", "WiaImgFmt_JPEG"},
    {"field-09-one-y", "both-resolutions", "field-09", "WIA_IPS_YRES: it does not offer"},
    {"robustness-11", "outage", "robustness-11", "WIA_ERROR_OFFLINE"},
    {"robustness-12", "valid-values", "robustness-12", "drvInitializeWia failed"},
    {"crash-01", "invalid-values", "crash-01", "crashed in drvValidateItemProperties"},
    {"memory-09", "survey", "memory-09", "had not been released"},
    {"memory-09-twice", "survey", "memory-09", "more often than"},
    {"memory-10", "survey", "memory-10", "plain string"},
    {"memory-11", "survey", "memory-11", "past the 16 bytes"},
    {"transfer-32", "survey", "transfer-32", "plain string"},
    {"transfer-33", "survey", "transfer-33", "WIA_IPA_ITEM_SIZE is 6316254"},
    {"transfer-34", "survey", "transfer-34", "bfSize is 0"},
    {"transfer-35", "readers", "transfer-35", "</Barcodes> closes nothing"},
    {"field-03-frame", "survey", "field-03", "101 x 68"},
    {"picture-02-lines", "pictures", "picture-02", "single rows are blank"},
    {"validate-02-no-extent", "valid-values", "validate-02", "it refused 0"},
    {"prop-valid-16-preview", "properties", "prop-valid-16", "it starts as WIA_PREVIEW_SCAN"},
    {"prop-valid-16-intents", "properties", "prop-valid-16", "it lacks WIA_INTENT_IMAGE_TYPE_GRAYSCALE"},
    {"validate-11-width", "page-sizes", "validate-11", "WIA_IPS_PAGE_WIDTH: it stays"},
    {"validate-02-size-intent", "intents", "validate-02", "it refused WIA_INTENT_MAXIMIZE_QUALITY"},
    {"validate-12-any-turn", "page-sizes", "validate-12", "it did not stay WIA_PAGE_A4"},
    {"transfer-05-status", "survey", "transfer-05", "percent with a device status"},
    {"transfer-10-new-page", "page-count", "transfer-10", "came with 1 WIA_TRANSFER_MSG_NEW_PAGE"},
    {"event-10-never", "offline", "event-10", "for a device that scans"},
    {"transfer-11-unknown", "survey", "transfer-11", "the unknown message 0"},
    {"transfer-24-channels", "formats", "transfer-24", "0 channels"},
    {"field-08-second-scan", "survey", "field-08", "a second scan"},
};

void expect_named(const Fault& fault, const Words& options) {
    const Checked checked = check(broken(Host::linux_host, fault.bug) + options);
    INFO(fault.bug << ": " << join(checked.findings(), ", "));
    CHECK_THAT(checked[fault.rule]["message"], has(fault.words));
    CHECK(checked.findings().size() <= 2);
}

}  // namespace

TEST_CASE("each fault is named by the scenario that is made for it") {
    for (const Fault& fault : faults) expect_named(fault, {"--scenario", fault.scenario});
}

TEST_CASE("no fault gets more than two findings from a whole check", "[.whole]") {
    for (const Fault& fault : faults) {
        // That one fails every job of several pages, which is many faults.
        if (fault.bug != std::string("jam-on-page-2")) expect_named(fault, {});
    }
}

TEST_CASE("what the survey finds comes first, and what depends on it is blocked") {
    const Finished text = run_wia(Words{"check"} + broken(Host::linux_host, "field-08-second-scan"));
    CHECK_THAT(lines_of(text.out).at(2), has("FAIL field-08"));
    CHECK_THAT(text.out,
               has(" rules  a second scan on one connection of Feeder fails (field-08)") && has(" blocked, "));
}

TEST_CASE("a quick check leaves out whole pages, and does not pass the rules for them") {
    const Checked checked =
        check(broken(Host::linux_host, "field-12-halfway") + Words{"--quick", "--only", "field-12,feeder-14,tree-01"});
    CHECK(checked.with_outcome("skip") == Words{"feeder-14", "field-12"});
    CHECK(checked["field-12"]["skip"] == "unconfigured");
    CHECK(check(broken(Host::linux_host, "none") + Words{"--scenario", "largest"})["field-12"]["outcome"] == "skip");
}

TEST_CASE("wia scan notes a page that contradicts the settings") {
    const TemporaryFolder folder;
    const auto notes = [&](const char* bug, const char* setting) {
        return run_wia(broken(Host::linux_host, bug) +
                       Words{"scan", "--set", "xextent=101", "--set", setting, "-o", folder / "page.png"})
            .err;
    };
    CHECK_THAT(notes("none", "datatype=threshold"), is_empty());
    CHECK_THAT(notes("field-03", "datatype=threshold"),
               has("on page 1 the image is 104 x 1650 pixels, but the properties say 101 x 1650"));
    CHECK_THAT(notes("always-grey", "datatype=color"), has("has 8 bits per pixel, but WIA_IPA_DEPTH is 24"));
    CHECK_THAT(notes("always-150-dpi", "yres=300"), has("says 150 x 150 dpi, but the scan was made at 150 x 300"));
}

TEST_CASE("wia scan keeps every page that a driver put into one stream") {
    const TemporaryFolder folder;
    for (const char* format : {"bmp", "raw"}) {
        const auto scan = [&](const char* bug) {
            return run_wia(broken(Host::linux_host, bug) + Words{"--data", "Sheets=3", "scan", "Feeder", "--set",
                                                                 "pages=3", "--set", cat("format=", format), "-o",
                                                                 folder / cat(bug, "-%d.png")});
        };
        REQUIRE(scan("none").status == 0);
        const Finished merged = scan("transfer-10");
        CHECK_THAT(merged.err, has("the driver put 3 pages into one stream"));
        CHECK(lines_of(merged.out).size() == 3);
        for (const int page : {1, 2, 3})
            CHECK(read_file(folder / cat("transfer-10-", page, ".png")) ==
                  read_file(folder / cat("none-", page, ".png")));
    }
    const Finished longer =
        run_wia(broken(Host::linux_host, "surplus-rows") + Words{"scan", "-o", folder / "long.png"});
    CHECK_THAT(longer.err, has("all that the driver delivered is in " + folder / "long.png.bmp"));
    CHECK(read_file(folder / "long.png.bmp").size() > 1275 * 1650 * 3 + 100'000);
}

}  // namespace wia::test
