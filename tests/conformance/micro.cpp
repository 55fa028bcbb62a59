// The micro rules, against a microdriver with one bug at a time.
#include "rules.hpp"

#include "checking.hpp"
#include "text_forms.hpp"

namespace wia::test {
namespace {

Words micro_with(std::string_view bug, Host host = Host::linux_host) {
    return {"--driver", test_driver(host, "broken_micro"), "--data", cat("Bug=", bug)};
}

Words survey_only() { return {"--scenario", "survey"}; }

std::string lines_in(const Json& list) { return join(list.get<Words>(), "\n"); }

struct MicroBug {
    const char* name;  // It starts with the rule.
    const char* place;
    const char* message;
    const char* other_finding = nullptr;
};

constexpr MicroBug micro_bugs[] = {
    {"micro-02", "CMD_RESETSCANNER", "E_NOTIMPL"},
    {"micro-02-setting", "CMD_SETCONTRAST", "E_NOTIMPL"},
    {"micro-02-format", "CMD_SETFORMAT", "formats of its own"},
    {"micro-03", "MicroEntry", "S_OK for the unknown command"},
    {"micro-04", "CMD_INITIALIZE", "ContrastRange is 127 to -127"},
    {"micro-04-bed", "CMD_INITIALIZE", "BedWidth is 0", "lifecycle-03"},
    {"micro-05", "CMD_GETCAPABILITIES", "pGuid is null"},
    {"micro-05-local", "CMD_GETCAPABILITIES", "pGuid points to a local array"},
    {"micro-05-bitmap", "CMD_GETSUPPORTEDFILEFORMATS", "WiaImgFmt_BMP"},
    {"micro-06", "CMD_SETYRESOLUTION", "SCANINFO.Yresolution is 0"},
    {"micro-07", "SetPixelWindow", "SCANINFO.Window is still 0 by 0"},
    {"micro-08", "Scan", "WidthPixels is 0, WidthBytes is 0, Lines is 0, PixelBits is 0"},
    {"micro-08-bytes", "Scan", "of 24 bits, in SCANINFO WidthBytes is"},
    {"micro-09", "Scan", "SCAN_NEXT wrote 48 bytes past the end"},
    {"micro-09-byte", "Scan", "SCAN_NEXT wrote 1 bytes past the end"},
    {"micro-09-leap", "Scan", "SCAN_NEXT wrote 10000 bytes past the end"},
    {"micro-09-before", "Scan", "SCAN_NEXT wrote 3 bytes before the start"},
    {"micro-09-count", "Scan", "SCAN_NEXT set *plReceived to", "transfer-01"},
    {"micro-09-reported", "Scan", "past the end of the buffer and set *plReceived", "transfer-01"},
    {"micro-10", "Scan", "SCAN_FIRST succeeded, but left *plReceived at 0"},
    {"micro-10-never", "Scan", "SCAN_FIRST succeeded", "transfer-01"},
    {"micro-11", "Scan", "SCAN_NEXT gave nothing for 10 seconds", "transfer-01"},
    {"micro-11-alignment", "Scan", "padded to 4 bytes as bNeedDataAlignment is 0", "transfer-01"},
    {"micro-12", "CMD_STI_GETSTATUS", "without setting lVal", "transfer-01"},
};

std::string finding_of(const std::string& rule) {
    return rule + (info_of(rule_named(rule)).level == Requirement::must ? " fail" : " warn");
}

// The sample's INF, with events by interrupt.
Words interrupting_micro(const TemporaryFolder& folder, std::string_view bug) {
    copy_file(test_driver(Host::linux_host, "broken_micro"), folder / "micro.so",
              std::filesystem::copy_options::skip_existing);
    const std::string inf = replaced(read_file(source_folder() / "sample-drivers/micro/micro.inf"), "0x13", "0x11");
    return {"--driver", folder.write("micro.inf", inf), "--data", cat("Bug=", bug)};
}

}  // namespace

TEST_CASE("each micro rule catches a microdriver with that one bug, and names the command") {
    for (const Rule rule : rules_named({"micro"}))
        CHECK((rule == micro_01 || std::ranges::count(micro_bugs, id_of(rule), &MicroBug::name) == 1));
    for (const MicroBug& bug : micro_bugs) {
        const std::string rule = std::string(bug.name).substr(0, 8);
        // Shorter than the flatbed driver's patience, which must not be taken for a hang.
        const Checked checked = check(micro_with(bug.name) + Words{"--timeout", "8", "--quick", "--skip", "picture"});
        INFO(bug.name);
        Words expected{finding_of(rule)};
        if (bug.other_finding) expected.insert(expected.begin(), finding_of(bug.other_finding));
        CHECK(checked.findings() == expected);
        CHECK(checked[rule]["item"] == bug.place);
        CHECK_THAT(checked[rule]["message"], has(bug.message));
    }
}

TEST_CASE("a microdriver that lacks a function is told which") {
    const Checked checked = check({"--driver", test_driver(Host::linux_host, "partial_micro")});
    CHECK(checked.findings() == Words{"lifecycle-03 fail", "micro-01 fail"});
    CHECK(checked["micro-01"]["item"] == "SetPixelWindow");
}

TEST_CASE("a feeder that gives no status is caught") {
    const Checked checked = check(micro_with("micro-12-feeder") + survey_only());
    CHECK(checked.findings() == Words{"micro-12 fail"});
    CHECK(checked["micro-12"]["item"] == "CMD_GETADFSTATUS");
}

TEST_CASE("a microdriver that neglects SCANINFO fails, and each command is named") {
    const Checked checked = check(micro_with("careless") + Words{"--skip", "picture"});
    CHECK(checked.findings() == Words{"micro-06 fail", "micro-08 warn"});
    CHECK(checked.finished.status == 1);
    const Json& finding = checked["micro-06"];
    Words commands{finding["item"].get<std::string>()};
    for (const Json& other : finding["also"]) commands.push_back(other["item"]);
    std::ranges::sort(commands);
    CHECK(commands ==
          Words{"CMD_SETCONTRAST", "CMD_SETDATATYPE", "CMD_SETINTENSITY", "CMD_SETXRESOLUTION", "CMD_SETYRESOLUTION"});
    CHECK(finding["calls"].back() == "  MicroEntry(command=CMD_SETDATATYPE, lVal=3) = S_OK");
    CHECK_THAT(lines_in(finding["calls"]), has("drvAcquireItemData(") && !has("CMD_STI_GETSTATUS"));
}

TEST_CASE("a microdriver's legal habits are not accused") {
    for (const char* habit : {"none", "legal-bare", "legal-no-controls", "legal-padded", "legal-late", "legal-pauses",
                              "legal-wider", "legal-smaller", "legal-own-units", "legal-own-format"}) {
        const Checked checked = check(micro_with(habit) + Words{"--only", "micro,transfer-01,field-01"});
        INFO(habit);
        CHECK_THAT(join(checked.findings(), "\n"), is_empty());
        CHECK(checked.with_outcome("skip") == (habit == std::string("legal-bare") ? Words{"micro-12"} : Words{}));
    }
}

TEST_CASE("the micro rules pass for the sample, and skip for a minidriver") {
    ON_EACH_HOST(host);
    const Words options{"--only", "micro", "--scenario", "micro-commands", "--strict"};
    CHECK(check(Words{"--driver", sample(host, "micro")} + options).with_outcome("pass").size() == 12);
    const Checked other = check(Words{"--driver", sample(host, "legacy")} + options);
    CHECK(other.with_outcome("skip").size() == 12);
    for (const Json& result : other.report["results"]) CHECK(result["message"] == "it needs a microdriver");
}

TEST_CASE("a scan has the size asked for and straight rows, whether the microdriver adjusts the window or overruns") {
    for (const auto& [habit, width, height] : {std::tuple{"legal-wider", 21U, 20U},
                                               {"legal-smaller", 16U, 16U},
                                               {"legal-own-units", 21U, 20U},
                                               {"micro-09", 21U, 20U}}) {
        const Device device = start_driver(test_driver(Host::linux_host, "broken_micro"), {cat("Bug=", habit)}).open();
        const Item item = device.item("Flatbed");
        item.set(WIA_IPA_DATATYPE, WIA_DATA_GRAYSCALE);
        item.set(WIA_IPS_XEXTENT, 21);
        item.set(WIA_IPS_YEXTENT, 20);
        Bytes expected;
        for (unsigned y = 0; y < 20; ++y) {
            for (unsigned x = 0; x < 21; ++x)
                expected.push_back(static_cast<BYTE>(x < width && y < height ? x + y : 255));
        }
        INFO(habit);
        CHECK(scan_all(item).images().at(0).rows == expected);
    }
}

TEST_CASE("a short overrun in Scan is a finding, and a long one a crash in Scan") {
    ON_EACH_HOST(host);
    const Checked short_one = check(micro_with("micro-09", host) + survey_only());
    CHECK(short_one.findings() == Words{"micro-09 fail"});
    CHECK(short_one["micro-09"]["message"] == "SCAN_NEXT wrote 48 bytes past the end of the buffer");
    CHECK_THAT(short_one["micro-09"]["calls"].back(), has("  Scan(phase=SCAN_NEXT, length="));

    const Checked long_one = check(micro_with("long-overrun", host) + survey_only());
    CHECK(long_one.findings() == Words{"crash-01 crash"});
    CHECK_THAT(long_one["crash-01"]["message"], has("crashed in Scan(SCAN_NEXT)"));
    CHECK_THAT(lines_in(long_one["crash-01"]["log"]), has("stray("));
}

TEST_CASE("a crash or a hang in a microdriver is named by function and command") {
    ON_EACH_HOST(host);
    for (const auto& [bug, words] : {std::pair{"crash-in-command", "crashed in MicroEntry(CMD_SETXRESOLUTION):"},
                                     {"crash-in-window", "crashed in SetPixelWindow:"},
                                     {"hang-in-scan", "hung in Scan(SCAN_NEXT):"}}) {
        const Checked checked = check(micro_with(bug, host) + survey_only() + Words{"--timeout", "3"});
        CHECK(checked.findings().size() == 1);
        CHECK_THAT(checked["crash-01"]["message"], has(words));
        CHECK_THAT(lines_in(checked["crash-01"]["calls"]), has("MicroEntry(command=CMD_SETDATATYPE"));
    }
}

TEST_CASE("a microdriver's wait for interrupts is named when it will not end, and is otherwise no hang") {
    const TemporaryFolder folder;
    const Words options = survey_only() + Words{"--timeout", "2"};
    CHECK(check(interrupting_micro(folder, "none") + options).findings().empty());
    CHECK_THAT(check(interrupting_micro(folder, "hang-in-scan") + options)["crash-01"]["message"],
               has("hung in Scan(SCAN_NEXT)"));
    CHECK_THAT(check(interrupting_micro(folder, "endless-wait") + options)["robustness-10"]["message"],
               has("hung in MicroEntry(CMD_GET_INTERRUPT_EVENT)"));
}

TEST_CASE("a crash after heap damage still has a backtrace under Wine") {
    if (hosts().back() != Host::wine) return;
    for (const char* bug : {"process-heap", "library-heap", "unlocked-heaps"}) {
        const Checked checked = check(micro_with(bug, Host::wine) + survey_only() + Words{"--timeout", "4"});
        INFO(bug);
        CHECK(checked.findings() == Words{"crash-01 crash"});
        CHECK_THAT(checked["crash-01"]["message"], has("crashed in Scan(SCAN_NEXT)"));
        CHECK_THAT(lines_in(checked["crash-01"]["log"]),
                   has("with this backtrace:\n  #0 ") && has(" Scan at broken_micro.dll+0x"));
    }
}

}  // namespace wia::test
