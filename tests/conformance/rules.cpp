// Each rule against a driver with that one bug, and all rules against drivers with none.
#include "rules.hpp"

#include "checking.hpp"

namespace wia::test {
namespace {

bool among(std::string_view rules, std::string_view rule) {
    return cat(' ', rules, ' ').find(cat(' ', rule, ' ')) != std::string::npos;
}

std::string_view sample_for(Rule rule) {
    if (rule == event_11) return "usb";
    if (info_of(rule).model == DriverModel::wia1 || id_of(rule) == "prop-required-09") return "legacy";
    return family_of(rule) == "delete" || among("transfer-04 transfer-22 robustness-04", id_of(rule)) ? "camera"
                                                                                                      : "scanner";
}

Words without_actions(std::string_view bug) {
    return {"--driver", test_driver(Host::linux_host, "broken/broken"), "--data", cat("Bug=", bug)};
}

void expect_bug_found(Host host, Rule rule, std::string_view bug) {
    // The monitors of these need no more than the first look at the driver.
    constexpr std::string_view monitored =
        "lifecycle-03 lifecycle-04 lifecycle-05 lifecycle-06 lifecycle-07 lifecycle-12 lock-01 lock-04 tree-02 tree-03 "
        "tree-06 tree-14 prop-required-12 prop-required-13 "
        "transfer-03 transfer-05 transfer-06 transfer-09 transfer-11 event-05 memory-01 memory-03 memory-04 memory-05 "
        "robustness-10 field-10 transfer-32 memory-09 memory-10 memory-11";
    constexpr std::string_view crashing =
        "lock-04 transfer-18 transfer-27 delete-05 robustness-04 robustness-10 field-12 crash-01";
    const TemporaryFolder folder;
    Words arguments = broken(host, bug, sample_for(rule)) + Words{"--only", id_of(rule), "--jobs", "1"};
    if (among(monitored, id_of(rule))) arguments = arguments + Words{"--scenario", "survey"};
    if (rule == robustness_12 || rule == crash_01) arguments = arguments + Words{"--scenario", "valid-values"};
    if (id_of(rule) == "robustness-02") arguments = arguments + Words{"--timeout", "2"};
    const Checked checked = check(arguments, {{"BROKEN_MARKER", folder / "busy"}});
    INFO(bug << ": " << checked.finished.out);
    const std::string outcome = among(crashing, id_of(rule))               ? "crash"
                                : info_of(rule).level == Requirement::must ? "fail"
                                                                           : "warn";
    const Words findings = checked.findings();
    CHECK(std::count(findings.begin(), findings.end(), cat(id_of(rule), ' ', outcome)) > 0);
    CHECK(checked.finished.status == (outcome == "warn" ? 0 : 1));
}

void expect_bugs_found(const Words& families) {
    for (const Rule rule : rules_named(families)) {
        // These go wrong before a driver can read which bug it has.
        if (info_of(rule).unchecked.empty() && !among("lifecycle-01 lifecycle-02 lifecycle-14", id_of(rule)))
            expect_bug_found(Host::linux_host, rule, id_of(rule));
    }
}

}  // namespace

TEST_CASE("each lifecycle, lock and tree rule catches a driver with that one bug") {
    expect_bugs_found({"lifecycle", "lock", "tree"});
}
TEST_CASE("each property and validation rule catches a driver with that one bug") {
    expect_bugs_found({"prop", "validate"});
}
TEST_CASE("each transfer and feeder rule catches a driver with that one bug") {
    expect_bugs_found({"transfer", "feeder"});
}
TEST_CASE("each event, delete and memory rule catches a driver with that one bug") {
    expect_bugs_found({"event", "delete", "memory"});
}
TEST_CASE("each robustness, crash and field rule catches a driver with that one bug") {
    expect_bugs_found({"robustness", "crash", "field"});
}

TEST_CASE("other ways to break a rule are caught too") {
    for (const auto& [rule, way] : {std::pair{"feeder-06", "order"},
                                    {"feeder-07", "refusal"},
                                    {"memory-01", "block"},
                                    {"validate-01", "reader"},
                                    {"validate-05", "position"},
                                    {"transfer-17", "pixels"},
                                    {"transfer-21", "whole-bed"},
                                    {"transfer-23", "data-type"},
                                    {"transfer-23", "second-page"},
                                    {"field-01", "largest"}})
        expect_bug_found(Host::linux_host, rule_named(rule), cat(rule, '-', way));
    CHECK(check(broken(Host::linux_host, "field-10-setting") + Words{"--scenario", "refused-writes"}).findings() ==
          Words{"field-10 fail"});
}

TEST_CASE("a job that goes on after a cancel is caught with whatever paper there is") {
    const auto with = [](const char* bug, const char* sheets) {
        return check(without_actions(bug) +
                     Words{"--data", sheets, "--only", "transfer-13,transfer-15", "--scenario", "refused-pages"});
    };
    CHECK(with("transfer-13-next-page", "Sheets=20").findings() == Words{"transfer-13 fail"});
    CHECK(with("transfer-15-next-page", "Sheets=20").findings() == Words{"transfer-15 fail"});
    CHECK(with("none", "Sheets=20")["transfer-15"]["outcome"] == "pass");
    CHECK(with("none", "Sheets=1")["transfer-15"]["outcome"] == "skip");
}

TEST_CASE("a feeder that hides running out of paper is accused of that alone, with no action to load it") {
    const auto with = [](const char* bug) {
        return check(without_actions(bug) +
                     Words{"--data", "Sheets=3", "--scenario", "cancel,each-value", "--skip", "lifecycle-12"});
    };
    CHECK(with("feeder-04").findings() == Words{"feeder-04 fail"});
    CHECK(with("none").findings().empty());
}

TEST_CASE("a rule does not pass on the part of it that needs no action") {
    const Checked checked =
        check(without_actions("none") + Words{"--only", "transfer-15,event-08", "--scenario", "cancel,null-handle"});
    CHECK(checked.with_outcome("skip") == Words{"transfer-15", "event-08"});
}

TEST_CASE("legal habits are not accused") {
    constexpr std::tuple<const char*, const char*, const char*, const char*> habits[] = {
        {"resolved-intent", "data-types", "validate-14", "pass"},
        {"fixed-threshold", "properties", "field-09", "pass"},
        {"attributes", "properties", "prop-valid-01", "pass"},
        {"last-message", "client-errors,refused-pages", "transfer-15", "pass"},
        {"inexact-width", "geometry", "field-03", "pass"},
        {"scaling", "valid-values", "validate-02", "pass"},
        {"long-document", "valid-values", "validate-02", "pass"},
        {"tight-position", "write-order", "field-05", "pass"},
        {"coarse-extent", "page-sizes", "validate-10", "pass"},
        {"writable-rights", "invalid-values,valid-values", "validate-01", "pass"},
        {"no-sensor", "paper-status", "feeder-10", "skip"},
        {"quiet-double-feed", "double-feed", "feeder-11", "skip"},
        {"size-without-palette", "geometry", "transfer-34", "pass"},
        {"more-y", "both-resolutions", "field-09", "pass"},
        {"y-follows", "both-resolutions", "field-09", "pass"},
        {"reader", "readers", "transfer-35", "pass"},
        {"motor", "running-motor", "feeder-13", "pass"}};
    for (const auto& [habit, scenario, rule, outcome] : habits) {
        const Checked checked = check(broken(Host::linux_host, cat("legal-", habit)) + Words{"--scenario", scenario});
        INFO(habit);
        CHECK_THAT(join(checked.findings(), "\n"), is_empty());
        CHECK(checked[rule]["outcome"] == outcome);
    }
    CHECK(check(broken(Host::linux_host, "legal-feeder-first", "legacy") +
                Words{"--only", "field-01", "--scenario", "walk"})
              .findings()
              .empty());
    for (const char* habit : {"legal-deep-stack", "legal-whole-sheets"}) {
        const Checked checked = check(without_actions(habit) + Words{"--data", "Sheets=200", "--scenario", "formats"});
        INFO(habit);
        CHECK_THAT(join(checked.findings(), "\n"), is_empty());
        CHECK(checked["transfer-01"]["outcome"] == "pass");
    }
}

TEST_CASE("a microdriver's INF may declare any kind of events") {
    const TemporaryFolder folder;
    const std::filesystem::path samples = std::filesystem::path(sample(Host::linux_host, "micro")).parent_path();
    copy_file(samples / "micro.so", folder / "micro.so");
    for (const char* capabilities : {"0x10", "0x11", "0x13"}) {
        std::string inf = read_file(samples / "micro.inf");
        inf.replace(inf.find("0x13"), 4, capabilities);
        INFO(capabilities);
        CHECK(check({"--driver", folder.write("micro.inf", inf), "--scenario", "survey"})["event-05"]["outcome"] ==
              "pass");
    }
}

TEST_CASE("a driver without the INF's class, or that cannot be aggregated, fails the rule for it") {
    const auto with_class = [](const char* last_byte) {
        return check({"--driver", test_driver(Host::linux_host, "broken/broken"), "--clsid",
                      cat("{5C1A7EBA-3B64-4D52-9A0E-7769616400", last_byte, '}'), "--scenario", "survey"});
    };
    CHECK(with_class("01").findings().empty());
    CHECK(with_class("02").findings() == Words{"lifecycle-02 fail"});
    CHECK(with_class("03").findings() == Words{"lifecycle-14 fail"});
    const Checked unloadable = with_class("FF");
    CHECK(unloadable.findings() == Words{"lifecycle-01 fail"});
    CHECK(unloadable.with_outcome("pass").empty());
}

TEST_CASE("monitors, probes and crashes give the same findings under Wine") {
    if (hosts().back() != Host::wine) return;
    for (const char* id : {"lock-03", "transfer-08", "transfer-18", "memory-06"})
        expect_bug_found(Host::wine, rule_named(id), id);
    const Checked unobserved =
        check(broken(Host::wine, "memory-05") + Words{"--only", "memory-05", "--scenario", "survey"});
    CHECK(unobserved["memory-05"]["outcome"] == "skip");
    CHECK_THAT(unobserved["memory-05"]["message"], has("Linux host"));
}

TEST_CASE("the samples pass with no finding") {
    ON_EACH_HOST(host);
    for (const char* name : {"scanner", "legacy", "camera", "minimal", "micro"}) {
        const Checked checked = check({"--driver", sample(host, name), "--strict"});
        INFO(name << ": " << join(checked.findings(), ", "));
        CHECK(checked.findings().empty());
        CHECK(checked.finished.status == 0);
        CHECK(checked.with_outcome("pass").size() > 100);
        CHECK(checked.report["skips"]["blocked"] == 0);
        if (name != std::string("camera")) CHECK(checked["picture-08"]["outcome"] == "pass");
    }
}

TEST_CASE("one cause gives one finding") {
    for (const auto& [bug, finding] : {std::pair{"crash-in-every-scan", "crash-01 crash"},
                                       {"transfer-21", "transfer-21 fail"},
                                       {"lifecycle-03", "lifecycle-03 fail"},
                                       {"field-08-second-scan", "field-08 fail"},
                                       {"transfer-13", "transfer-13 fail"}}) {
        INFO(bug);
        CHECK(check(broken(Host::linux_host, bug) + Words{"--quick"}).findings() == Words{finding});
    }
}

TEST_CASE("a driver in the style of Microsoft's guide gets the findings that its habits predict") {
    const Checked checked = check({"--driver", test_driver(Host::linux_host, "guide"), "--clsid",
                                   "{7A1D5B20-64C1-4E0F-9B53-0C5E1A7D3001}", "--allow-delete"});
    INFO(checked.finished.out);
    for (const char* finding : {"lifecycle-08 warn", "memory-03 fail", "event-03 fail", "event-10 warn"})
        CHECK_THAT(join(checked.findings(), "\n"), has(finding));
}

}  // namespace wia::test
