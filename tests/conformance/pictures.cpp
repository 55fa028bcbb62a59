// The picture rules: with no configuration, on pages of other kinds, and for scanners as imperfect as real ones.
#include "checking.hpp"
#include "text_forms.hpp"

namespace wia::test {
namespace {

Words bare(std::string_view bug) {
    return {"--driver", test_driver(Host::linux_host, "broken/broken"), "--data", cat("Bug=", bug), "--scenario",
            "pictures"};
}

// The scanner has this picture on its glass.
Words with_page(const TemporaryFolder& folder, std::string_view bug, const std::filesystem::path& page,
                const std::filesystem::path& original) {
    create_directory(folder.path() / "pages");
    copy_file(page, folder.path() / "pages/page.png", std::filesystem::copy_options::overwrite_existing);
    const Json device{{"id", "mine"},
                      {"driver", test_driver(Host::linux_host, "broken/broken")},
                      {"data", {{"Bug", bug}, {"Pictures", folder / "pages"}}},
                      {"check", {{"original", original}}}};
    return {"--config", folder.write("devices.json", dump({{"devices", {device}}})), "--scenario", "pictures",
            "--quick"};
}

std::filesystem::path target() { return source_folder() / "config/target.png"; }

}  // namespace

TEST_CASE("a wrong picture is named from the driver's own scans alone") {
    constexpr std::tuple<const char*, const char*> bugs[] = {
        {"picture-01", "WIA_IPS_XPOS and WIA_IPS_YPOS are ignored"},
        {"picture-01-x", "WIA_IPS_XPOS is ignored"},
        {"picture-01-upside-down", "rows are in reverse order"},
        {"picture-01-mirror", "columns are in reverse order"},
        {"picture-01-bands", "a part at 75 x 75 dpi"},
        {"picture-02-shear", "a part at 400 x 400 dpi"},
        {"picture-03", "black and white are swapped"},
        {"picture-03-red-blue", "red and blue are swapped"},
        {"picture-04", "red and blue are swapped, when a part at 75 x 75 dpi with WiaImgFmt_RAW"},
        {"picture-05", "it is turned clockwise"},
        {"picture-05-ignored", "it is not turned"},
        {"picture-06", "WIA_IPS_BRIGHTNESS: the setting is ignored"},
        {"picture-06-contrast", "WIA_IPS_CONTRAST: the setting is ignored"},
        {"picture-06-threshold", "WIA_IPS_THRESHOLD: the setting is ignored"},
        {"picture-06-reversed", "should be darker, but it is the opposite"},
        {"picture-06-reversed-contrast", "should be flatter, but it is the opposite"},
        {"picture-07", "stays changed"}};
    for (const auto& [bug, words] : bugs) {
        const Checked checked = check(bare(bug));
        INFO(bug << ": " << join(checked.findings(), ", "));
        CHECK_THAT(checked[std::string(bug).substr(0, 10)]["message"], has(words));
        CHECK(checked.findings().size() <= 2);
        CHECK(checked.finished.status == 1);
    }
}

TEST_CASE("a fault on the back of a sheet alone is found") {
    const Checked checked = check(broken(Host::linux_host, "picture-01-back") + Words{"--only", "picture-01"});
    CHECK_THAT(checked["picture-01"]["message"], has("the back in a part"));
}

TEST_CASE("noise, play in the carriage and a tone curve are no findings") {
    const TemporaryFolder folder;
    for (const Words& scanner : {broken(Host::linux_host, "legal-real-scanner") + Words{"--only", "picture"},
                                 with_page(folder, "legal-real-scanner", target(), target())}) {
        const Checked checked = check(scanner);
        CHECK_THAT(join(checked.findings(), "\n"), is_empty());
        for (const char* rule : {"picture-01", "picture-02", "picture-03", "picture-04", "picture-05", "picture-06",
                                 "picture-07", "picture-08"})
            CHECK(checked[rule]["outcome"] == "pass");
    }
}

TEST_CASE("the printable target shows the faults that the test page does") {
    const TemporaryFolder folder;
    for (const auto& [bug, words] : {std::pair{"picture-01-upside-down", "rows are in reverse order"},
                                     {"picture-01-mirror", "columns are in reverse order"},
                                     {"picture-03-red-blue", "red and blue are swapped"},
                                     {"picture-08", "of rows are blank"}})
        CHECK_THAT(check(with_page(folder, bug, target(), target()))["picture-08"]["message"], has(words));
}

TEST_CASE("a target that lies 4 mm off is accepted, and one that is scanned to a wrong scale is not") {
    const TemporaryFolder folder;
    CHECK(check(with_page(folder, "legal-laid-by-hand", target(), target()))["picture-08"]["outcome"] == "pass");
    CHECK_THAT(check(with_page(folder, "picture-08-scale", target(), target()))["picture-08"]["message"],
               has("% of their true width"));
}

TEST_CASE("a featureless page is a skip, and so is an original that other data has replaced") {
    const Checked checked =
        check({"--driver", sample(Host::linux_host, "scanner"), "--data", "Pattern=solid", "--only", "picture"});
    CHECK(checked.with_outcome("skip").size() == 8);
    CHECK_THAT(checked["picture-01"]["message"], has("too little on it"));
    CHECK(checked["picture-01"]["skip"] == "unconfigured");
}

TEST_CASE("an original that is missing or no picture is a usage error") {
    const TemporaryFolder folder;
    for (const std::string& original : {folder / "missing.png", folder.write("text.png", "no picture")}) {
        const Finished finished = run_wia(Words{"check"} + with_page(folder, "none", target(), original));
        CHECK(finished.status == 2);
        CHECK_THAT(finished.err, has("\"original\"") && has(original));
    }
}

TEST_CASE("with an image filter, brightness and rotation may be the filter's work") {
    const TemporaryFolder folder;
    const std::filesystem::path driver = test_driver(Host::linux_host, "broken/broken");
    copy_file(driver, folder / "broken.so");
    std::string inf = replaced(read_file(driver.parent_path() / "broken.inf"), "HKR,,USDClass",
                               "HKCR,CLSID\\{5C1A7EBA-3B64-4D52-9A0E-7769616400AA}\\shellex\\ImageProcessingFilter\\"
                               "{5C1A7EBA-3B64-4D52-9A0E-7769616400BB}\nHKR,,USDClass");
    inf = replaced(inf, "Server = local", "UI Class ID = {5C1A7EBA-3B64-4D52-9A0E-7769616400AA}");
    for (const auto& [bug, rule] : {std::pair{"picture-06", "picture-06"}, {"picture-05-ignored", "picture-05"}}) {
        const Checked checked = check({"--driver", folder.write("broken.inf", inf), "--data", cat("Bug=", bug),
                                       "--only", rule, "--scenario", "pictures"});
        CHECK_THAT(join(checked.findings(), "\n"), is_empty());
    }
}

TEST_CASE("the HTML report shows what was expected, what came and the difference") {
    const TemporaryFolder folder;
    run_wia(Words{"check", "--html", folder / "report.html"} + bare("picture-01-upside-down"));
    for (const char* caption : {"Expected", "Actual", "Difference"})
        CHECK_THAT(read_file(folder / "report.html"),
                   has(cat("<img alt=\"", caption, "\" src=\"data:image/png;base64,iVBOR")));
}

}  // namespace wia::test
