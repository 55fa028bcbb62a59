// A package's filters and error handler, in applications and in the checker.
#include "applications.hpp"
#include "messages.hpp"
#include "rules.hpp"

namespace wia::test {
namespace {

Words filtered() { return {"--driver", test_driver(Host::wine, "filtered")}; }

// The outcome of each rule that does not pass, with the message of the last.
std::pair<Words, std::string> filter_findings(const std::string& bug, const Words& more = {}) {
    const Finished finished =
        run(Words{"wia", "check", "--json", "--only", "filter"} + filtered() + more, {}, {{"FILTER_BUG", bug}});
    INFO(finished.err);
    std::pair<Words, std::string> found;
    const Json report = parse_message(finished.out);
    for (const Json& result : report.at("results")) {
        if (result["outcome"] == "pass" || (result["outcome"] == "skip" && !bug.empty())) continue;
        found.first.push_back(cat(result["rule"].get<std::string>(), ' ', result["outcome"].get<std::string>()));
        found.second = result["message"];
    }
    return found;
}

}  // namespace

TEST_CASE("the image filter works on the downloads of both versions, and wia scan says that it has none") {
    const Desk desk;
    const Finished plain =
        run_wia(filtered() + Words{"scan", "--set", "brightness=-500", "-o", desk.folder / "plain1.bmp"});
    CHECK_THAT(plain.err, has("image filter is not applied"));
    std::vector<Image> darker = desk.pages("plain");
    for (std::uint8_t& channel : darker.at(0).rows) channel = static_cast<std::uint8_t>(std::max(channel - 50, 0));

    CHECK(desk.output(filtered(), 2, "open source flatbed set @brightness -500 scan new get @threshold") ==
          "00000000 23, 77");
    desk.output(filtered(), 1, "open child set @brightness -500 bands band 0 file file1.bmp");
    for (const char* stem : {"new", "band", "file"}) CHECK(same_pixels(desk.pages(stem), darker));
}

TEST_CASE("a preview is scanned once, and then filtered again and searched for regions") {
    const Desk desk;
    CHECK(desk.output(
              filtered() + Words{"--trace", desk.folder / "trace.json"}, 2,
              "open source flatbed set @xpos 200 set @ypos 300 preview first set @contrast 1 update inverted regions "
              "item \\Flatbed\\Region get @xpos update region") == "00000000, 210");
    CHECK(std::ranges::count_if(lines_of(read_file(desk.folder / "trace.json")), [](const std::string& line) {
              return line.find("drvAcquireItemData") != line.npos;
          }) == 1);
    const Image first = desk.pages("first").at(0), region = desk.pages("region").at(0);
    CHECK(desk.pages("inverted").at(0).rgb(10, 20) == (first.rgb(10, 20) ^ 0xFFFFFF));
    CHECK(std::pair(region.info.width, region.info.height) == std::pair(40U, 30U));
    CHECK(region.rgb(0, 0) == (first.rgb(10, 20) ^ 0xFFFFFF));
}

TEST_CASE("a device status goes to the application's handler and then the driver's, if the application has one") {
    const Desk desk;
    CHECK(desk.output({"--data", "WarmUp=30"}, 2, "open source flatbed handling a") ==
          "status 00210002, status 00210008, 00000000 23");
    CHECK(desk.output(filtered() + Words{"--data", "Cover=open"}, 2, "open source flatbed scan a handling b") ==
          "80210010 3, status 80210010, 00000001 3");
}

TEST_CASE("each filter rule catches a package with that one bug, and none accuses a sound one") {
    CHECK_THAT(join(filter_findings("").first, ", "), is_empty());
    for (const Rule rule : rules_named({"filter"})) {
        const bool doubt = rule == filter_08 || info_of(rule).level == Requirement::should;
        CHECK(filter_findings(id_of(rule)).first == Words{cat(id_of(rule), rule == filter_12 ? " crash"
                                                                           : doubt           ? " warn"
                                                                                             : " fail")});
    }
    const auto [findings, message] = filter_findings("hang", {"--timeout", "2"});
    CHECK(findings == Words{"filter-12 timeout"});
    CHECK_THAT(message, has("hung in ReportStatus"));
}

}  // namespace wia::test
