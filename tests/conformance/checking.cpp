#include "checking.hpp"

namespace wia::test {

Words broken(Host host, std::string_view bug, std::string_view sample) {
    static const TemporaryFolder folder;
    Json settings =
        parse_message(read_file(source_folder() / cat("sample-drivers/", sample, '/', sample, ".check.json")));
    if (settings.contains("usb"))
        settings["usb"] =
            cat("exec:python3 -S '", (source_folder() / "sample-drivers/usb/usb_simulator.py").native(), '\'');
    if (settings.contains("original"))
        settings["original"] = source_folder() / "sample-drivers/simulation/test-page.png";
    const Json device{{"id", "broken"},
                      {"driver", test_driver(host, "broken/broken")},
                      {"type", sample == "camera" ? "camera" : "scanner"},
                      {"data", {{"Sample", sample}}},
                      {"check", settings}};
    return {"--config", folder.write(cat(sample, name_of(host), ".json"), dump({{"devices", {device}}})), "--data",
            cat("Bug=", bug)};
}

const Json& Checked::operator[](std::string_view rule) const {
    for (const Json& result : report.at("results")) {
        if (result.at("rule") == rule) return result;
    }
    FAIL("no result for " << rule << " in " << finished.out);
    return report;
}

Words Checked::findings() const {
    Words found;
    for (const Json& result : report.at("results")) {
        if (result["outcome"] != "pass" && result["outcome"] != "skip")
            found.push_back(cat(result["rule"].get<std::string>(), ' ', result["outcome"].get<std::string>()));
    }
    return found;
}

Words Checked::with_outcome(std::string_view outcome) const {
    Words rules;
    for (const Json& result : report.at("results")) {
        if (result["outcome"] == outcome) rules.push_back(result["rule"]);
    }
    return rules;
}

Checked check(const Words& arguments, std::map<std::string, std::string> environment) {
    Checked checked{run(Words{build_folder() / "bin/wia", "check", "--json"} + arguments, {}, std::move(environment))};
    INFO(checked.finished.err);
    REQUIRE(checked.finished.status <= 1);
    checked.report = parse_message(checked.finished.out);
    return checked;
}

}  // namespace wia::test
