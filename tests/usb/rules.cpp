// The usb rules, against a microdriver with one bug at a time.
#include "../conformance/checking.hpp"
#include "devices.hpp"

namespace wia::test {
namespace {

Checked check_usb(Host host, const char* bug, const Words& more = {}) {
    return check(usb_micro(host, simulator("Scanner")) + Words{"--only", "usb"} + more, {{"USB_BUG", bug}});
}

}  // namespace

TEST_CASE("each usb rule catches a driver with that one bug") {
    constexpr std::tuple<const char*, const char*, const char*, const char*> bugs[] = {
        {"usb-01", "usb-unplug", "usb-01 crash", "after an unplug at transfer"},
        {"usb-01-loading", "usb-loading", "usb-01 crash", "while loading"},
        {"usb-01-hang", "usb-failures", "usb-01 timeout", "with USB bulk IN 0x81 of"},
        {"usb-02", "usb-short-reads", "usb-02 fail", "after a short read at"},
        {"usb-02-failure", "usb-failures", "usb-02 fail", "after a stall at"},
        {"usb-03", "usb-failures", "usb-03 fail", "the next scan failed"},
        {"usb-04", "disconnect", "usb-04 fail", "1 handle"},
        {"usb-05", "disconnect", "usb-05 fail", "bulk IN 0x81 of 8 bytes"}};
    for (const auto& [bug, scenario, finding, words] : bugs) {
        const Checked checked = check_usb(Host::linux_host, bug, {"--scenario", scenario, "--timeout", "2"});
        INFO(bug << checked.finished.out);
        CHECK(checked.findings() == Words{finding});
        const Json& result = checked[std::string(finding, 6)];
        CHECK_THAT(result["message"], has(words));
        if (bug < std::string_view("usb-04")) CHECK_THAT(dump(result["calls"]), has("USB "));
    }
}

TEST_CASE("a careful microdriver passes every usb rule") {
    ON_EACH_HOST(host);
    const Checked checked = check_usb(host, "none");
    INFO(checked.finished.out);
    CHECK(checked.with_outcome("pass") == Words{"usb-01", "usb-02", "usb-03", "usb-04", "usb-05"});
}

TEST_CASE("the usb sample passes with no finding") {
    const Checked checked = check({"--driver", sample(Host::linux_host, "usb"), "--strict", "--quick"});
    INFO(join(checked.findings(), ", "));
    CHECK(checked.finished.status == 0);
    for (const char* rule : {"usb-01", "usb-02", "usb-03", "usb-04", "usb-05", "event-06", "event-11", "picture-08"})
        CHECK(checked[rule]["outcome"] == "pass");
}

TEST_CASE("the raw calls of IStiDeviceControl reach the USB device") {
    ON_EACH_HOST(host);
    const Checked checked =
        check(broken(host, "raw-calls", "usb") + Words{"--only", "usb-04,lifecycle-03", "--scenario", "disconnect"});
    CHECK(checked.with_outcome("pass") == Words{"lifecycle-03", "usb-04"});
}

TEST_CASE("a check of a recording judges what that can answer, and skips the rest with the reason") {
    const TemporaryFolder folder;
    REQUIRE(run_wia({"-d", "usb", "--usb-record", folder / "scan.pcap", "scan", "-o", folder / "page.bmp"}).status ==
            0);
    const Checked checked = check({"-d", "usb", "--usb", "replay:" + folder / "scan.pcap", "--strict"});
    INFO(join(checked.findings(), ", "));
    CHECK(checked.finished.status == 0);
    for (const char* rule : {"transfer-01", "validate-01", "usb-01", "usb-02"})
        CHECK(checked[rule]["outcome"] == "pass");
    CHECK_THAT(checked["picture-03"]["message"], has("the recording cannot answer") && has("packet"));
    CHECK(checked["usb-03"]["outcome"] == "skip");
}

TEST_CASE("a check blames no driver for a link that is missing or fails") {
    const Finished unlinked =
        run_wia({"--driver", test_driver(Host::linux_host, "usb_micro"), "--usb", "exec:false", "check"});
    CHECK(unlinked.status == 1);
    CHECK(unlinked.err == "wia: the USB link \"exec:false\" failed: it exited with status 1\n");
    const Checked dying = check(usb_micro(Host::linux_host, simulator("Dying")) + Words{"--only", "usb,crash"});
    CHECK(dying.finished.status == 1);
    CHECK(dying.with_outcome("crash").empty());
    CHECK_THAT(dump(dying.report["errors"]), has("the lamp has blown"));
}

}  // namespace wia::test
