// A check always ends, and only says PASSED if it could do its work.
#include "checking.hpp"

namespace wia::test {
namespace {

Words scanner_with(const TemporaryFolder& folder, const Json& actions) {
    const Json device{
        {"id", "mine"}, {"driver", sample(Host::linux_host, "scanner")}, {"check", {{"actions", actions}}}};
    return {"--config", folder.write("devices.json", dump({{"devices", {device}}}))};
}

}  // namespace

TEST_CASE("a driver that retries a failed write for ever is a hang") {
    const Checked checked =
        check(broken(Host::linux_host, "crash-01-retry") + Words{"--timeout", "1", "--scenario", "client-errors"});
    CHECK(checked.findings() == Words{"transfer-14 fail", "transfer-17 timeout"});
}

TEST_CASE("a driver that calls back for ever and gets nowhere is a hang") {
    const Checked checked =
        check(broken(Host::linux_host, "crash-01-endless") + Words{"--timeout", "1", "--scenario", "survey"});
    CHECK(checked["crash-01"]["outcome"] == "timeout");
    CHECK_THAT(checked["crash-01"]["message"], has("no more data and no progress"));
}

TEST_CASE("a hardware action that is misspelt, fails or never ends fails the run") {
    const TemporaryFolder folder;
    for (const auto& [action, words] : {std::pair{Json{{"set", "Simulate=Sheeets=%n"}}, "E_INVALIDARG"},
                                        {Json{{"set", "Simulat=Sheets=%n"}}, "Simulat"},
                                        {Json{{"command", "WIA_CMD_LOAD"}}, "WIA_CMD_LOAD"},
                                        {Json{{"run", "exit 3"}}, "exited with status 3"},
                                        {Json{{"run", "exec sleep 600"}}, "did not end"}}) {
        const Words options =
            scanner_with(folder, {{"load", action}}) +
            Words{"--only", "tree-01,feeder-04", "--timeout", words == std::string("did not end") ? "0.5" : "30"};
        const Checked checked =
            check(options + Words{"--junit", folder / "report.xml", "--write-baseline", folder / "baseline.json"});
        CHECK(checked.finished.status == 1);
        CHECK(checked["tree-01"]["outcome"] == "pass");
        CHECK_THAT(checked.report["errors"].dump(), has("the action \\\"load\\\" failed") && has(words));
        CHECK_THAT(read_file(folder / "report.xml"), has("errors=\"1\""));
        CHECK(!exists(folder.path() / "baseline.json"));
    }
}

TEST_CASE("the verdict says how many rules want a setting") {
    const TemporaryFolder folder;
    const Finished finished = run_wia(scanner_with(folder, Json::object()) +
                                      Words{"check", "--only", "tree-01,feeder-05,event-06,transfer-27"});
    CHECK(lines_of(finished.out).back() ==
          "PASSED: 1 rule passed, 3 skipped (2 for want of a setting, 1 not applicable)");
}

TEST_CASE("Ctrl-C and SIGTERM give the reports so far") {
    const TemporaryFolder folder;
    for (const char* signal : {"INT", "TERM"}) {
        const Json actions{{"button", {{"run", cat("kill -", signal, " $PPID; exec sleep 600")}}}};
        const Checked checked = check(scanner_with(folder, actions) +
                                      Words{"--only", "tree-01,event-06,delete-01", "--html", folder / "report.html"});
        CHECK(checked.finished.status == 1);
        CHECK(checked.report["interrupted"] == true);
        CHECK(checked.report["errors"].empty());
        CHECK(checked.findings().empty());
        CHECK(checked["tree-01"]["outcome"] == "pass");
        for (const char* rule : {"event-06", "delete-01"})
            CHECK(checked[rule]["message"] == "the check was interrupted");
        CHECK_THAT(read_file(folder / "report.html"), has("FAILED: 1 rule passed") && has(", interrupted"));
    }
}

}  // namespace wia::test
