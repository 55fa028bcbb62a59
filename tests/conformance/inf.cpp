// Each rule of the inf family against an INF with that one fault, and all of them against INFs with none.
#include <set>

#include <wia/client.hpp>

#include "checking.hpp"
#include "rules.hpp"
#include "text_forms.hpp"

namespace wia::test {
namespace {

// The driver has the class of the minimal sample.
const std::string sound_inf = R"inf([Version]
Signature = "$Windows NT$"
Class = Image
ClassGuid = {6BDD1FC6-810F-11D0-BEC7-08002BE2092F}
Provider = %Maker%
DriverVer = 02/28/2025,1.2.3.4
CatalogFile = pike.cat
[Manufacturer]
%Maker% = Models,NTamd64
[Models.NTamd64]
Pike = Pike,USB\VID_0A1B&PID_2C3D
[Pike]
Include = sti.inf
Needs = STI.USBSection
SubClass = StillImage
DeviceType = 1
Capabilities = 0x10
DeviceData = Data
AddReg = Registry
CopyFiles = Files
[Pike.Services]
Include = sti.inf ; for the service
Needs = STI.USBSection.Services
[Data]
UI Class ID = %Ui%
[Registry]
HKR,,USDClass,,%Driver%
HKCR,CLSID\%Driver%\InProcServer32,,0x20000,%13%\pike.dll
HKCR,CLSID\%Driver%\InProcServer32,ThreadingModel,,Both
HKCR,CLSID\%Ui%\shellex\ImageProcessingFilter\%Filter%
HKCR,CLSID\%Filter%\InProcServer32,,0x20000,%13%\filter.dll
HKCR,CLSID\%Filter%\InProcServer32,ThreadingModel,,Apartment
[Files]
pike.dll,,,2
filter.dll,,,2
[DestinationDirs]
Files = 13
[SourceDisksNames]
1 = Disk
[SourceDisksFiles]
pike.dll = 1
filter.dll = 1
[Strings]
Maker = "Lakeside"
Driver = {5C1A7E04-3B64-4D52-9A0E-776961640004}
Ui = {0B5E55ED-1111-4222-8333-444455556666}
Filter = {F117E400-1111-4222-8333-444455556666}
)inf";

using InfEdits = std::vector<std::pair<std::string, std::string>>;

// A sample's module under the name that the INFs here give it.
class PikePackage {
public:
    explicit PikePackage(std::string_view sample_name = "minimal") {
        folder.write("pike.so", read_file(sample(Host::linux_host, sample_name)));
    }

    std::string write(const InfEdits& edits, std::string text = sound_inf) const {
        for (const auto& [from, to] : edits) text = replaced(text, from, to);
        return folder.write("pike.inf", text);
    }
    Checked judge(const InfEdits& edits, const Words& options = {}) const {
        return check(Words{"--driver", write(edits), "--only", "inf"} + options);
    }

    TemporaryFolder folder;
};

struct FaultyInf {
    Rule rule;
    int line;
    std::string words;  // Of the message.
    InfEdits edits;
    Words others;  // The second finding, where the fault is a true breach of two rules.
};

const InfEdits::value_type to_system_folder{"Files = 13", "Files = 11"};

const FaultyInf faulty_infs[] = {
    {inf_01, 1, "no signature", {{"Signature =", ";"}}},
    {inf_01, 2, "\"Windows NT\"", {{"$Windows NT$", "Windows NT"}}},
    {inf_02, 3, "\"Printer\"", {{"Class = Image", "Class = Printer"}, {"ClassGuid", ";"}}},
    {inf_02, 4, "{6BDD1FC5", {{"{6BDD1FC6", "{6BDD1FC5"}}},
    {inf_02, 1, "no class", {{"Class = Image", ""}, {"ClassGuid", ";"}}},
    {inf_03, 1, "no GUID", {{"ClassGuid", ";"}}},
    {inf_03, 3, "\"Scanner\"", {{"Class = Image", "Class = Scanner"}}},
    {inf_03, 1, "no provider", {{"Provider", ";"}}},
    {inf_03, 1, "no catalog", {{"CatalogFile", ";"}}},
    {inf_03, 7, "not a .cat", {{"pike.cat", "pike.cab"}}},
    {inf_03, 1, "no date", {{"DriverVer", ";"}}},
    {inf_03, 6, "not a date", {{"02/28", "28/02"}}},
    {inf_03, 6, "not a date", {{"02/28", "02/29"}}},
    {inf_03, 6, "not a version", {{"1.2.3.4", "1.2.70000.4"}}},
    {inf_03, 6, "not a version", {{"1.2.3.4", "0.0.0.0"}}},
    {inf_03, 13, "not a date", {{"[Pike]", "[Pike]\nDriverVer = 2025-02-28,1.0.0.0"}}},
    {inf_04, 9, "[Models]", {{",NTamd64", ""}, {".NTamd64", ""}}},
    {inf_04, 9, "[Models.NT.6.0]", {{"NTamd64", "NT.6.0"}}},
    {inf_05, 11, "no hardware or compatible id", {{",USB\\VID_0A1B&PID_2C3D", ""}}},
    {inf_05, 11, "four hexadecimal digits", {{"VID_0A1B", "VID_0x0A1B"}}},
    {inf_05, 11, "200 characters", {{"USB\\VID_0A1B&PID_2C3D", std::string(200, 'X')}}},
    {inf_06, 11, "PID_2C3,", {{"PID_2C3D", "PID_2C3D,USB\\VID_0A1B&PID_2C3"}}},
    {inf_06, 27, "in braces", {{"USDClass,,%Driver%", "USDClass,,5C1A7E04-3B64-4D52-9A0E-776961640004"}}},
    {inf_06, 25, "in braces", {{"UI Class ID = %Ui%", "UI Class ID = {0B5E55ED}"}}},
    {inf_06,
     23,
     "in braces",
     {{"[Pike.Services]", "Events = Keys\n[Keys]\nScan = Scan,WIA_EVENT_SCAN_IMAGE,*\n[Pike.Services]"}}},
    {inf_07, 20, "[Profiles]", {{"CopyFiles = Files", "CopyFiles = Files,Profiles"}}},
    {inf_07, 24, "[Kernel]", {{"[Data]", "AddService = pike,0,Kernel\n[Data]"}}},
    {inf_08, 5, "%Vendor%", {{"Provider = %Maker%", "Provider = %Vendor%"}}},
    {inf_08, 39, "%Disk%", {{"1 = Disk", "1 = %Disk%"}}},
    {inf_09, 28, "pike.dll is not copied", {{"pike.dll,,,2", ""}}},
    {inf_09,
     28,
     "pike.dll is not copied",
     {{"[Files]\npike.dll,,,2", "[Other]\npike.dll\n[Files]"}, {"CopyFiles = Files", "CopyFiles = Files,Otter"}},
     {"inf-07 warn"}},
    {inf_10, 28, "as %11%\\pike.dll, but copied to %13%\\pike.dll", {{"%13%\\pike", "%11%\\pike"}}},
    {inf_10, 28, "as pike.dll", {{"%13%\\pike", "pike"}}},
    {inf_10, 28, "copied to %11%\\pike.dll", {to_system_folder, {"%13%\\pike", "%11%\\Lakeside\\pike"}}},
    {inf_11, 35, "lists filter.dll", {{"filter.dll = 1", ""}}},
    {inf_11, 34, "lists pike.dll", {{"[SourceDisksFiles]", "[SourceDisksFiles.x86]"}}},
    {inf_11, 42, "disk \"2\"", {{"filter.dll = 1", "filter.dll = 2"}}},
    {inf_11, 34, "no folder", {{"Files = 13", ""}}},
    {inf_11, 37, "not a directory id", {{"Files = 13", "Files = %13%"}}},
    {inf_11, 35, "%13%\\x64\\filter.dll", {{"filter.dll = 1", "filter.dll = 1,x64"}}},
    {inf_12, 12, "no service", {{"[Pike.Services]", "[Pike.NT.Services]"}}},
    {inf_12, 21, "neither needs nor adds", {{"Needs = STI.USBSection.Services", ""}}},
    {inf_12, 23, "does not include sti.inf", {{"Include = sti.inf ;", ";"}}},
    {inf_12, 12, "goes with it", {{"Needs = STI.USBSection\n", "\n"}}},
    {inf_13, 16, "type is 0", {{"DeviceType = 1", "DeviceType = 0"}}},
    {inf_13, 17, "STI_GENCAP_WIA", {{"Capabilities = 0x10", "Capabilities = 0"}}},
    {inf_14, 28, "none is given", {{"ThreadingModel,,Both", "Other,,Both"}}},
    {inf_14, 29, "\"Apartment\"", {{",,Both", ",,Apartment"}}},
    {inf_14, 32, "\"Appartment\"", {{"Apartment", "Appartment"}}},
    {inf_14, 32, "segmentation filter", {{"ImageProcessingFilter", "SegmentationFilter"}}},
    {inf_15, 31, "filter.dll is not copied", {{"filter.dll,,,2", ""}}},
    {inf_15, 31, "as %11%\\filter.dll", {{"%13%\\filter", "%11%\\filter"}}},
};

}  // namespace

TEST_CASE("each inf rule catches an INF with that one fault, at its line") {
    const PikePackage package;
    std::set<Rule> covered;
    for (const FaultyInf& fault : faulty_infs) {
        const Checked checked = package.judge(fault.edits);
        const std::string id = id_of(fault.rule);
        INFO(id << ": " << fault.words);
        const bool must = info_of(fault.rule).level == Requirement::must;
        CHECK(checked.findings() == fault.others + Words{id + (must ? " fail" : " warn")});
        CHECK_THAT(checked[id]["message"], has(cat("pike.inf:", fault.line, ": ")) && has(fault.words));
        CHECK(checked.finished.status == (must ? 1 : 0));
        covered.insert(fault.rule);
    }
    CHECK(covered.size() == rules_named({"inf"}).size());
}

TEST_CASE("a sound INF passes every inf rule, and with no INF they all skip") {
    const PikePackage package;
    const std::size_t rules = rules_named({"inf"}).size();
    CHECK(package.judge({}).with_outcome("pass").size() == rules);
    const Checked bare = check(
        {"--driver", package.folder / "pike.so", "--clsid", "{5C1A7E04-3B64-4D52-9A0E-776961640004}", "--only", "inf"});
    CHECK(bare.with_outcome("skip").size() == rules);
    CHECK_THAT(bare["inf-01"]["message"], has("an INF"));
}

TEST_CASE("an inf rule does not pass on an INF that leaves it open") {
    const PikePackage package;
    CHECK(package.judge({{"%13%\\pike", "C:\\Lakeside\\pike"}}).with_outcome("skip") == Words{"inf-10"});
    CHECK(package.judge({{"filter.dll,,,2", ""}, {"%13%\\filter", "%11%\\sti"}}).with_outcome("skip") ==
          Words{"inf-15"});
    CHECK(package.judge({{"pike.dll,,,2", ""}, {"[Pike.Services]", "CopyINF = base.inf\n[Pike.Services]"}})
              .with_outcome("skip") == Words{"inf-09", "inf-10"});
}

TEST_CASE("legal oddities of an INF are not accused") {
    const InfEdits oddities[] = {
        {{"\"$Windows NT$\"", "$CHICAGO$"}, {"= Image", "= \"IMAGE\""}, {"6BDD1FC6", "6bdd1fc6"}},
        {{"02/28/2025,1.2.3.4", "2-29-2024,5.00.2136.1"}, {"CatalogFile", "CatalogFile.NTamd64"}},
        {{"NTamd64", "NT$ARCH$.10.0...16299"}, {"02/28/2025,1.2.3.4", ""}},
        {{"[Pike]", "[Pike.NTamd64]"}, {"[Pike.Services]", "[pike.ntamd64.services]"}},
        {{"Pike,USB\\VID_0A1B&PID_2C3D", "Pike,,*PNP0A1B,usb\\vid_0a1b&pid_2c3d&mi_00,SCSI\\ScannerLake____Pike"}},
        {{"= Image", "= Media"},
         {"{6BDD1FC6-810F-11D0-BEC7-08002BE2092F}", "{4D36E96C-E325-11CE-BFC1-08002BE10318}"},
         {"[Data]", "[Pike.Interfaces]\nAddInterface = {6bdd1fc6-810f-11d0-bec7-08002be2092f}\n[Data]"}},
        {{"CopyFiles = Files", "CopyFiles = @PIKE.DLL,,@filter.dll"}, {"Files = 13", "DefaultDestDir = 13"}},
        {{"CopyFiles = Files", "[Pike.CoInstallers]\nCopyFiles = Files"}},
        {{"CopyFiles = Files", "Needs = Shared\n[Shared]\nCopyFiles = Files"}},
        {{"[SourceDisksFiles]", "[SourceDisksFiles.amd64]"}, {"[SourceDisksNames]", "[SourceDisksNames.amd64]"}},
        {{"1 = Disk", "1 = Disk,,,\\x64"}, {"Files = 13", "Files = 13,X64"}, {"%13%", "%13%\\x64"}},
        // The driver store has every file of the package, wherever else it is copied.
        {to_system_folder},
        {to_system_folder, {"%13%\\", ""}},
        {to_system_folder, {"%13%", "%%SystemRoot%%\\System32"}},
        {{"Files = 13", "Files = 10,system32"}, {"%13%", "%11%"}},
        {{"Files = 13", "Files = 24,Windows\\System32"}, {"%13%", "%11%"}},
        {to_system_folder,
         {"%13%", "%11%"},
         {"filter.dll,,,2", "filter.dll,filter64.dll"},
         {"filter.dll = 1", "filter64.dll = 1,x64"}},
        {{"Needs = STI.USBSection.Services", "AddService = ,2"}, {"Needs = STI.USBSection", ""}},
        {{"sti.inf", "winusb.inf"}, {"STI.USBSection", "WINUSB.NT"}},
        {{"Capabilities = 0x10", ""}, {",,Both", ",,\"free\""}},
        {{"[Strings]", "[Notes]\nSpeed = 10% to 20% more\nCopyFiles = None\n[Files]\n[Strings]"},
         {"1 = Disk", "1 = 100%% Disk"}},
    };
    const PikePackage package;
    for (const InfEdits& edits : oddities) {
        const Checked checked = package.judge(edits);
        INFO(edits.front().second << ", " << edits.back().second);
        CHECK_THAT(join(checked.findings(), ", "), is_empty());
        CHECK(checked["inf-09"]["outcome"] == "pass");
    }
    const InfEdits also_for_x86{{"[Models.NTamd64]", "%Maker% = Old\n[Old]\nPike = Pike,PIKE\n[Models.NTamd64]"}};
    CHECK(package.judge(also_for_x86, {"-d", "pike-2"})["inf-04"]["outcome"] == "pass");
}

TEST_CASE("an INF that Windows would not install still loads, and fails once for each reason") {
    const PikePackage package;
    const std::string inf = package.write({{"Signature =", ";"},
                                           {"Class = Image", "Class = Printer"},
                                           {"ClassGuid", ";"},
                                           {",NTamd64", ""},
                                           {".NTamd64", ""},
                                           {"pike.dll,,,2", ""}});
    for (const std::string& driver : {inf, package.folder / "pike.so"}) {
        CHECK(run_wia({"--driver", driver, "tree"}).status == 0);
        const Checked checked = check({"--driver", driver, "--only", "inf"});
        CHECK(checked.findings() == Words{"inf-01 fail", "inf-02 fail", "inf-04 fail", "inf-09 fail"});
        CHECK(checked.finished.status == 1);
    }
}

TEST_CASE("a microdriver's INF is judged by the file that MicroDriver names") {
    const PikePackage package("micro");
    const std::string own = read_file(source_folder() / "sample-drivers/micro/micro.inf");
    const auto with = [&](const char* from, const char* to) {
        return check({"--driver", package.write({{"micro.dll", "pike.dll"}, {from, to}}, own), "--only", "inf"});
    };
    CHECK(with("CopyFiles", ";").findings() == Words{"inf-09 fail"});
    const Checked misplaced = with("%13%\\", "");
    CHECK(misplaced.findings() == Words{"inf-10 fail"});
    CHECK(misplaced["inf-10"]["property"] == "MicroDriver");
}

TEST_CASE("a baseline keeps accepting a fault of an INF when its line moves") {
    const PikePackage package;
    const std::string baseline = package.folder / "baseline.json";
    const InfEdits::value_type fault{"$Windows NT$", "Windows"};
    package.judge({fault}, {"--write-baseline", baseline});
    const Checked moved =
        package.judge({fault, {"[Version]", "; Pike\n[Version]"}}, {"--baseline", baseline, "--strict"});
    CHECK_THAT(moved["inf-01"]["message"], has("pike.inf:3: "));
    CHECK(moved.finished.status == 0);
}

TEST_CASE("an image processing filter counts if it is registered below the device's UI class") {
    const PikePackage package;
    const auto has_filter = [&](const InfEdits& edits) {
        return start_driver(package.write(edits)).inf_report().value().has_image_filter;
    };
    CHECK(has_filter({}));
    CHECK_FALSE(has_filter({{"ImageProcessingFilter", "SegmentationFilter"}}));
    CHECK_FALSE(has_filter({{"%Ui%\\shellex", "%Driver%\\shellex"}}));
}

TEST_CASE("the INFs of the samples, the broken driver and a new project have no fault") {
    const TemporaryFolder folder;
    folder.write("acme.so", read_file(sample(Host::linux_host, "minimal")));
    Words drivers{folder.write("acme.inf", read_file(source_folder() / "clients/cli/new-template/acme.inf")),
                  test_driver(Host::linux_host, "broken/broken")};
    for (const char* name : {"scanner", "legacy", "camera", "minimal", "micro"})
        drivers.push_back(sample(Host::linux_host, name));
    for (const std::string& driver : drivers) {
        INFO(driver);
        const InfReport report = start_driver(driver).inf_report().value();
        CHECK(report.judged.size() >= 13);
        CHECK_THAT(report.faults.empty() ? "" : report.faults.front().message, is_empty());
    }
}

}  // namespace wia::test
