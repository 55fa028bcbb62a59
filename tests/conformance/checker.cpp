// What `wia check` makes of its findings.
#include <set>

#include "checking.hpp"
#include "verdict.hpp"
#include "rules.hpp"

namespace wia::test {
namespace {

constexpr Host native = Host::linux_host;

Words scanner() { return {"--driver", sample(native, "scanner")}; }

int occurrences(const std::string& text, std::string_view part) {
    int count = 0;
    for (std::size_t at = text.find(part); at != std::string::npos; at = text.find(part, at + 1)) ++count;
    return count;
}

}  // namespace

TEST_CASE("the rule reference is what the table prints") {
    CHECK(run_wia({"rules", "--markdown"}).out == read_file(source_folder() / "docs/rules.md"));
    CHECK(lines_of(run_wia({"rules"}).out).size() == all_rules().size());
    CHECK(parse_message(run_wia({"rules", "lock,delete-01", "--json"}).out).size() == 6);
    CHECK_THAT(run_wia({"rules", "lock-03"}).out,
               has("https://learn.microsoft.com/windows-hardware/drivers/ddi/sti/nf-sti-istidevice-lockdevice"));
}

TEST_CASE("a page of the application guide is linked there") {
    CHECK_THAT(run_wia({"rules", "feeder-12"}).out,
               has("https://learn.microsoft.com/windows/win32/wia/-wia-wia-device-commands"));
}

TEST_CASE("bad check options are usage errors that name the cause") {
    const std::pair<Words, const char*> cases[] = {{{"--only", "tranfer-01"}, "did you mean transfer-01"},
                                                   {{"--shard", "3/2"}, "I/N"},
                                                   {{"--scenario", "nap"}, "there are: survey, tree"},
                                                   {{"--baseline", "/nonexistent/b.json"}, "/nonexistent/b.json"},
                                                   {{"--html", "/nonexistent/r.html"}, "/nonexistent"},
                                                   {{"-d", "other"}, "no device"}};
    for (const auto& [options, cause] : cases) {
        const Finished finished = run_wia(scanner() + Words{"check"} + options);
        CHECK(finished.status == 2);
        CHECK_THAT(finished.err, has(cause));
    }
}

TEST_CASE("a run in which nothing ran fails, and each skip says what would enable the rule") {
    const Words bare{"--driver", test_driver(native, "broken/broken")};
    const Checked feeder = check(bare + Words{"--only", "feeder-05,transfer-27"});
    CHECK(feeder.finished.status == 1);
    CHECK(feeder.with_outcome("skip") == Words{"transfer-27", "feeder-05"});
    CHECK_THAT(feeder["feeder-05"]["message"], has("the action \"load\""));
    CHECK_THAT(feeder["transfer-27"]["message"], has("WIA 1.0"));

    const Words camera = bare + Words{"--data", "Sample=camera", "--only", "delete-01"};
    CHECK_THAT(check(camera)["delete-01"]["message"], has("--allow-delete"));
    CHECK(check(camera + Words{"--allow-delete"})["delete-01"]["outcome"] == "pass");
}

TEST_CASE("a warning fails only with --strict, and --skip leaves a rule out") {
    const Words warned = broken(native, "robustness-07") + Words{"--scenario", "sti"};
    CHECK(check(warned).finished.status == 0);
    const Checked strict = check(warned + Words{"--strict"});
    CHECK(strict.findings() == Words{"robustness-07 fail"});
    CHECK(strict.finished.status == 1);
    CHECK(check(warned + Words{"--strict", "--skip", "robustness"}).finished.status == 0);
}

TEST_CASE("a crash names the call and the driver's function, and its command reproduces it") {
    const Checked checked = check(broken(native, "transfer-18") + Words{"--only", "transfer-18,transfer-16"});
    const Json& crash = checked["transfer-18"];
    CHECK_THAT(crash["message"], has("drvAcquireItemData") && has("SIGSEGV"));
    CHECK_THAT(crash["log"].dump(), has("trip_over_null"));
    const std::string calls = crash["calls"].dump();
    CHECK_THAT(calls.substr(calls.find("drvAcquireItemData did not return")), has("GetNextStream"));
    CHECK(checked["transfer-16"]["outcome"] == "pass");

    const Finished again =
        run({"/bin/sh", "-c", cat((build_folder() / "bin/").native(), crash["reproduce"].get<std::string>())});
    CHECK(again.status == 1);
    CHECK_THAT(again.out, has("CRASH transfer-18") && has("FAILED: 1 crash"));
}

TEST_CASE("a crash counts whichever rules were asked for, unless its own is skipped") {
    const Words arguments = broken(native, "crash-in-all-pages") + Words{"--only", "feeder-02,feeder-04"};
    const Checked checked = check(arguments);
    CHECK(checked.findings() == Words{"crash-01 crash"});
    CHECK(checked["crash-01"]["property"] == "drvAcquireItemData");
    CHECK(checked.finished.status == 1);
    for (const char* rule : {"crash-01", "field-07"})
        CHECK(check(arguments + Words{"--skip", rule}).finished.status == 0);
}

TEST_CASE("an ignored cancel is one finding, which shows the transfer that was cancelled") {
    const Words arguments = broken(native, "ignored-cancel") + Words{"--scenario", "cancel"};
    const Checked checked = check(arguments);
    CHECK(checked.findings() == Words{"transfer-12 fail"});
    CHECK_THAT(checked["transfer-12"]["also"].dump(), has("(transfer-13)") && has("(transfer-14)"));
    CHECK_THAT(checked["transfer-12"]["calls"].dump(), has("percent=100") && has(") = S_FALSE"));
    CHECK_THAT(checked["transfer-14"]["message"], has("transfer-12"));
    CHECK(check(arguments + Words{"--only", "transfer-14"}).findings() == Words{"transfer-14 fail"});
}

TEST_CASE("a finding's calls end with the one at fault, and one from the survey has none") {
    const Checked checked = check(broken(native, "transfer-05") + Words{"--scenario", "survey"});
    const Words calls = checked["transfer-05"]["calls"];
    const auto outer =
        std::find_if(calls.rbegin(), calls.rend(), [](const std::string& call) { return call[0] != ' '; });
    REQUIRE(outer != calls.rend());
    CHECK_THAT(*outer, has("drvAcquireItemData("));
    CHECK_THAT(calls.back(), has("  SendMessage("));
    CHECK(check(broken(native, "tree-01") + Words{"--scenario", "tree"})["tree-01"]["calls"].empty());
}

TEST_CASE("a hang is one finding, and the run goes on") {
    const Checked checked =
        check(broken(native, "hang-in-diagnostic") + Words{"--timeout", "2", "--scenario", "sti,contended-lock"});
    CHECK(checked.findings() == Words{"crash-01 timeout"});
    CHECK(checked["lifecycle-11"]["skip"] == "blocked");
    CHECK(checked["lock-03"]["outcome"] == "pass");
}

TEST_CASE("the walk shrinks a fault of order to a script that shows it") {
    const Words driver = broken(native, "order");
    CHECK(check(driver + Words{"--scenario", "valid-values"}).findings().empty());
    const Checked checked = check(driver + Words{"--scenario", "walk", "--seed", "7"});
    REQUIRE(checked.findings() == Words{"prop-valid-03 fail"});
    const Words script = checked["prop-valid-03"]["script"];
    REQUIRE(script.size() == 3);
    CHECK_THAT(script[0], has("WIA_IPS_ROTATION="));
    CHECK_THAT(script[1], has("WIA_IPS_YRES="));
    const std::string item = split(script[2], ' ').at(1);
    CHECK(lines_of(run_wia(driver + Words{"shell"}, join(script, "\n") + cat("\nget ", item, " threshold\n")).out)
              .back() == "300");
}

TEST_CASE("shards together judge what a whole run does") {
    const Words some = scanner() + Words{"--only", "feeder,validate-13,lock-03"};
    std::set<std::string> together;
    for (const char* shard : {"1/2", "2/2"}) {
        const Words passed = check(some + Words{"--shard", shard}).with_outcome("pass");
        CHECK(passed.size() < 10);
        together.insert(passed.begin(), passed.end());
    }
    const Words whole = check(some + Words{"--jobs", "3"}).with_outcome("pass");
    CHECK(together == std::set(whole.begin(), whole.end()));
}

TEST_CASE("a baseline names items and properties as the command line does") {
    const wia::check::Breach breach{tree_01, "0000\\Root\\Feeder\\Front", "WIA_IPS_XEXTENT"};
    const auto names = [&](const char* item, const char* property) {
        return wia::check::BaselineEntry{tree_01, item, property, "", breach.outcome}.names(breach);
    };
    for (const char* item : {"Feeder/Front", "feeder\\front", "Root/Feeder/Front", "/Feeder/Front"})
        CHECK(names(item, "xextent"));
    for (const char* property : {"wia_ips_xextent", "6151"}) CHECK(names("Feeder/Front", property));
    for (const char* item : {"Front", "Feeder", "Root", ""}) CHECK_FALSE(names(item, "xextent"));
    for (const char* property : {"yextent", "extent", ""}) CHECK_FALSE(names("Feeder/Front", property));
}

TEST_CASE("a baseline accepts known findings, keeps its notes, and reports stale entries") {
    const TemporaryFolder folder;
    const std::string file = folder / "baseline.json";
    const auto with = [&](const char* bug, const Words& more) {
        return check(broken(native, bug) + Words{"--only", "tree-01,tree-04"} + more);
    };
    CHECK(with("tree-01", {"--write-baseline", file}).finished.status == 0);
    Json written = parse_message(read_file(file));
    REQUIRE(written["accepted"].size() == 1);
    CHECK(written["accepted"][0]["item"] == "0000\\Root\\Extra");

    written["accepted"][0]["note"] = "fixed in the next firmware";
    folder.write("baseline.json", "\xEF\xBB\xBF// Reviewed.\r\n" + dump(written));
    const Checked known = with("tree-01", {"--baseline", file});
    CHECK(known.finished.status == 0);
    CHECK(known["tree-01"]["accepted"] == true);
    CHECK(with("tree-04", {"--baseline", file}).finished.status == 1);

    const Checked mended = with("none", {"--baseline", file});
    CHECK(mended.finished.status == 0);
    CHECK(mended.report["stale"].size() == 1);
    CHECK(with("none", {"--baseline", file, "--strict"}).finished.status == 1);

    with("tree-01", {"--write-baseline", file});
    CHECK_THAT(read_file(file), has("fixed in the next firmware"));
    with("none", {"--write-baseline", file});
    CHECK(parse_message(read_file(file))["accepted"].empty());

    folder.write("baseline.json", R"({"accepted": [{"rule": "tree-01", "itme": "x"}]})");
    CHECK_THAT(run_wia(scanner() + Words{"check", "--baseline", file}).err, has("accepted[0]: unknown key \"itme\""));
}

TEST_CASE("a baseline entry accepts nothing worse than its outcome, and stays while its item is out of reach") {
    const TemporaryFolder folder;
    const auto baseline = [&](const char* rule, const char* outcome) {
        const Json entry{{"rule", rule}, {"item", "0000\\Root\\Feeder"}, {"outcome", outcome}};
        return Words{"--baseline", folder.write("baseline.json", dump({{"accepted", {entry}}}))};
    };
    const Words crashing = broken(native, "crash-in-all-pages") + Words{"--only", "field-07,tree-01"};
    CHECK(check(crashing + baseline("field-07", "fail")).finished.status == 1);
    CHECK(check(crashing + baseline("field-07", "crash")).finished.status == 0);

    const Words bare{"--driver", test_driver(native, "broken/broken"), "--only", "transfer-18", "--data"};
    CHECK(check(bare + Words{"Sheets=0"} + baseline("transfer-18", "fail")).report["stale"].empty());
    CHECK(check(bare + Words{"Sheets=5"} + baseline("transfer-18", "fail")).report["stale"].size() == 1);
}

TEST_CASE("a device's actions can be shell commands, and a bad one is named") {
    const TemporaryFolder folder;
    const auto with = [&](const Json& actions) {
        const Json device{{"id", "mine"}, {"driver", sample(native, "scanner")}, {"check", {{"actions", actions}}}};
        return Words{"--config", folder.write("devices.json", dump({{"devices", {device}}})),
                     "--data",   "Sheets=20",
                     "--only",   "feeder-04"};
    };
    // This action leaves the paper where it is, which the rule then notices.
    CHECK(check(with({{"load", {{"run", "echo %n >> " + folder / "log"}}}})).findings() == Words{"feeder-04 fail"});
    CHECK(lines_of(read_file(folder / "log")) == Words{"1", "1", "1", "2", "0"});
    CHECK_THAT(check(with({{"load", {{"run", "exit 3"}}}}))["feeder-04"]["message"], has("exited with status 3"));
    CHECK_THAT(run_wia(Words{"check"} + with({{"lode", {{"run", "true"}}}})).err,
               has("check.actions: unknown key \"lode\"; did you mean \"load\""));
}

TEST_CASE("a temporary folder with a blank in its name does not reach a shell action unquoted") {
    const TemporaryFolder folder;
    create_directory(folder.path() / "my tmp");
    const std::string precious = folder.write("my", "precious");
    const Json device{{"id", "mine"},
                      {"driver", sample(native, "scanner")},
                      {"check", {{"actions", {{"load", {{"run", "rm -f %t/jobs"}}}}}}}};
    const Finished finished = run({"wia", "--config", folder.write("devices.json", dump({{"devices", {device}}})),
                                   "check", "--only", "feeder-01"},
                                  {}, {{"TMPDIR", folder / "my tmp"}});
    CHECK(finished.status == 0);
    CHECK(read_file(precious) == "precious");
}

TEST_CASE("the reports are written even if nobody reads standard output") {
    const TemporaryFolder folder;
    run(Words{"/bin/sh", "-c", "\"$@\" | true", "sh", "wia", "check", "--only", "tree-01", "--junit",
              folder / "r.xml"} +
        scanner());
    CHECK_THAT(read_file(folder / "r.xml"), has("tree-01"));
}

TEST_CASE("an item named with markup and control characters stays text in all four reports") {
    const TemporaryFolder folder;
    const Words arguments = broken(native, "markup") + Words{"--scenario", "tree,geometry"};
    CHECK(check(arguments)["tree-01"]["item"] ==
          "0000\\Root\\<img src=x onerror=\"document.title='broken'\">]]>&amp;'\x1B[31m\n\xEF\xBF\xBF");
    const Finished text =
        run_wia(Words{"check", "--junit", folder / "report.xml", "--html", folder / "report.html"} + arguments);
    CHECK_THAT(text.out, has("FAIL tree-01  0000\\Root\\<img src=x") && !has("\x1B"));

    const auto xpath = [&](const char* query) {
        return std::string(trim(run({"xmllint", "--xpath", query, folder / "report.xml"}).out));
    };
    CHECK(xpath("count(//failure)") == "1");
    CHECK(xpath("count(/testsuites/@skipped)") == "0");
    CHECK(xpath("count(//skipped) = //testsuite/@skipped") == "true");
    CHECK(xpath("count(//testcase) = //testsuite/@tests") == "true");
    CHECK_THAT(xpath("string(//failure/@message)"), has("<img src=x onerror=\"document.title='broken'\">]]>&amp;'"));

    // The page's own policy forbids scripts, so a copy without it shows what the browser made of the markup.
    std::string page = read_file(folder / "report.html");
    page.replace(page.find("Content-Security-Policy"), 7, "Without");
    page +=
        R"(<script>onload = () => document.body.replaceChildren(JSON.stringify({title: document.title, findings: document.querySelectorAll("article").length,
        items: [...document.querySelectorAll(".item b")].map(name => name.textContent.slice(0, 4)), images: [...document.images].map(image => image.naturalWidth > 100)}))</script>)";
    const Finished browser =
        run(chromium(folder / "profile") + Words{"--dump-dom", "file://" + folder.write("probed.html", page)});
    CHECK_THAT(
        browser.out,
        has(R"({"title":"wia check: Broken driver","findings":1,"items":["Root","Flat","Feed","&lt;img"],"images":[true,true,true]})"));
    CHECK(occurrences(page, "src=\"") == occurrences(page, "src=\"data:image/png"));
}

#ifdef WIAD_SANITIZED_DRIVER
TEST_CASE("a sanitizer's report from a driver becomes a finding, and coverage is written") {
    const TemporaryFolder folder;
    const auto with = [&](const char* fault) {
        return check({"--driver", WIAD_SANITIZED_DRIVER, "--clsid", "{5C1A7E04-3B64-4D52-9A0E-776961640004}",
                      "--scenario", "survey"},
                     {{"SANITIZED_FAULT", fault}, {"GCOV_PREFIX", folder.path()}});
    };
    CHECK(with("none").findings().empty());
    const std::filesystem::recursive_directory_iterator files(folder.path());
    CHECK(std::any_of(begin(files), end(files), [](const auto& file) { return file.path().extension() == ".gcda"; }));

    const Json overflow = with("overflow")["crash-01"];
    CHECK_THAT(overflow["message"], has("AddressSanitizer: heap-buffer-overflow") && has("DllGetClassObject"));
    CHECK_THAT(overflow["log"].dump(), has("commit_fault"));
    CHECK_THAT(with("undefined")["crash-01"]["message"], has("signed integer overflow"));
    const Checked leaking = with("leak");
    CHECK_THAT(leaking["memory-02"]["log"].dump(), has("LeakSanitizer") && has("commit_fault"));
    CHECK(leaking["memory-02"]["message"] == "LeakSanitizer: memory was never freed");
}

TEST_CASE("the host runs under gdb and valgrind") {
    const Words crashing = broken(native, "robustness-10") + Words{"tree", "--under"};
    const Finished debugged = run_wia(crashing + Words{"gdb -nx -batch -ex run -ex bt --args"});
    CHECK_THAT(debugged.out, has("Flatbed"));
    CHECK_THAT(debugged.err, has("received signal SIGSEGV") && has("trip_over_null"));
    CHECK_THAT(run_wia(crashing + Words{"valgrind -q"}).err, has("Invalid write of size 4") && has("trip_over_null"));
}
#endif

}  // namespace wia::test
