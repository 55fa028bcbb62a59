// From an INF and the files around it to devices.
#include "inf_models.hpp"
#include "installer.hpp"
#include "support.hpp"
#include "text_forms.hpp"

namespace wia::test {
namespace {

using Data = RegistryValue::Data;

const std::string example_inf = R"inf([Version]
Signature = "$WINDOWS NT$"
DriverVer = 02/03/2024,4.5.6.7
[Manufacturer]
%Maker% = Models, NTx86, NT$ARCH$, NT$ARCH$.10.0...16299, NTarm64.10.0...22000
[Models.NTamd64]
Old = Missing, OLD
[Models.NT$ARCH$.10.0...16299]
%Model% = Install, USB\VID_1234&PID_5678 ; A comment
[Install]
SubClass = Printer
[Install.NT]
SubClass = StillImage
DeviceType = 2
DeviceSubType = 0x10
Capabilities = 0x33
DeviceData = Data
Events = Buttons
AddReg = First, \   ; The list goes on
         Second
ICMProfiles = "a.icm", b.icm
[Data]
UI Class ID = {07DD9E07-0000-438A-B5EB-C5227ECA910E}
Count = 0x20,1
Sizes = 75, 150,300
Quoted = " a;b ""c"" 100%% "
Folder = %13%
Table = %13%\TABLES\Gamma.BIN
[Buttons]
Scan = "Scan, now",{a6c5a715-8c6e-11d2-977a-0000f87a926f},*
[First]
HKR,,USDClass,,"{11111111-2222-3333-4444-555555555555}"
HKCR,CLSID\{11111111-2222-3333-4444-555555555555}\InProcServer32,,0x00020000,%13%\SCANNER.DLL
HKR,,HardwareConfig,1,4
HKR,,PollTimeout,0x00010001,250
HKR,,CreateFileName,,\\.\Usbscan0
HKR,Extra,Bytes,1,0a,FF,10
HKR,Extra,Spread,0x00010001,01,02,00,00
HKR,Extra,List,0x00010000,"x","y"
HKR,Extra,Kept,,first
HKR,Extra,Gone,,first
[Second]
HKR,Extra,List,0x00010008,"y","z"
HKR,extra,kept,2,second
HKR,Extra,Gone,4
[Strings]
Maker = "Müller, Söhne™"
Model = Overridden
[Strings.0409]
Model = Scan=1, deluxe
)inf";

struct Package {
    Package() { copy_module("scanner", "Scanner.so"); }

    std::string copy_module(std::string_view sample_name, std::string_view name) const {
        return folder.write(name, read_file(sample(Host::linux_host, sample_name)));
    }
    std::vector<InstalledDevice> install_text(const std::string& text) const {
        return install({.id = "x", .driver = folder.write("x.inf", text)});
    }

    TemporaryFolder folder;
};

std::optional<Data> value_of(const InstalledDevice& device, std::string_view key, std::string_view name) {
    const LoadPlan plan = device.plan();
    for (const RegistryValue& value : plan.installation.registry) {
        if (value.key == key && value.name == name) return value.data;
    }
    return std::nullopt;
}

}  // namespace

TEST_CASE("An INF gives the same device in every encoding, line end and letter case") {
    const std::string crlf = replaced(example_inf, "\n", "\r\n");
    const std::string forms[] = {
        example_inf,
        replaced(example_inf, "\n", "\r"),
        "\xEF\xBB\xBF" + crlf + "\x1A",
        "\xFF\xFE" + utf16(crlf),
        "\xFE\xFF" + utf16(crlf, true),
        utf16(crlf),
        "; \xA9 pasted from another editor\r\n" + crlf,
        replaced(replaced(replaced(crlf, "ü", "\xFC"), "ö", "\xF6"), "™", "\x99"),
        replaced(replaced(replaced(replaced(example_inf, "[Install.NT]", "\t[ INSTALL.nt ] ; x"), "%Model%", "%MODEL%"),
                          "DeviceType = ", "devicetype\u00A0=\t"),
                 "HKR,", "hkr , "),
    };
    const Package package;
    package.folder.write("tables/gamma.bin", "");
    for (const std::string& form : forms) {
        CAPTURE(&form - forms);
        const auto devices = package.install_text(form);
        REQUIRE(devices.size() == 1);
        const InstalledDevice& device = devices[0];
        const Installation installed = device.plan().installation;
        CHECK(device.id == "x");
        CHECK(installed.driver == package.folder / "Scanner.so");
        CHECK(guid_text(installed.class_id) == "{11111111-2222-3333-4444-555555555555}");
        CHECK(installed.manufacturer == "Müller, Söhne™");
        CHECK(installed.name == "Scan=1, deluxe");
        CHECK(installed.hardware_id == "USB\\VID_1234&PID_5678");
        CHECK(installed.driver_version == "4.5.6.7");
        CHECK(installed.type == 2);
        CHECK(installed.subtype == 16);
        CHECK(installed.capabilities == 0x33U);
        CHECK(installed.hardware_configuration == 4);
        CHECK(installed.poll_milliseconds == 250);
        CHECK(installed.port == "\\\\.\\Usbscan0");
        CHECK(installed.ui_class_id == "{07DD9E07-0000-438A-B5EB-C5227ECA910E}");
        CHECK(installed.color_profiles == Words{"a.icm", "b.icm"});
        CHECK(value_of(device, "DeviceData", "Count") == Data(32U));
        CHECK(value_of(device, "DeviceData", "Sizes") == Data("75,150,300"));
        CHECK(value_of(device, "DeviceData", "Quoted") == Data(" a;b \"c\" 100% "));
        CHECK(value_of(device, "DeviceData", "Folder") == Data(package.folder.path().native()));
        CHECK(value_of(device, "DeviceData", "Table") == Data(package.folder / "tables/gamma.bin"));
        CHECK(value_of(device, "Events\\Scan", "") == Data("Scan, now"));
        CHECK(value_of(device, "Extra", "Bytes") == Data(Bytes{10, 255, 16}));
        CHECK(value_of(device, "Extra", "Spread") == Data(513U));
        CHECK(value_of(device, "Extra", "List") == Data(Words{"x", "y", "z"}));
        CHECK(value_of(device, "Extra", "Kept") == Data("first"));
        CHECK_FALSE(value_of(device, "Extra", "Gone"));
    }
}

TEST_CASE("A fault in an INF is reported with its file, line and cause") {
    const std::string_view cases[][3] = {
        {"[Version]", "[Other]", ":1: a driver's INF needs a section [Version]"},
        {"[Data]", "[Data", ":22: the section's name has no closing ]"},
        {"NT$ARCH$, NT$ARCH$.10.0...16299, ", "", ":4: [Manufacturer] leads to no model for 64-bit x86"},
        {"= Install,", "= Instal,", ":9: there is no section [Instal]"},
        {"[Second]", "[Third]", ":19: there is no section [Second]"},
        {"StillImage", "Modem", ":12: [Install.NT] lacks SubClass=StillImage"},
        {"DeviceType = 2", "", ":12: [Install.NT] lacks DeviceType"},
        {"DeviceType = 2", "DeviceType = camera", ":14: DeviceType must be a number up to 3, not \"camera\""},
        {"0x20,1", "many,1", ":24: Count must be a number"},
        {"{a6c5a715", "{a6c5", ":30: an Events line must be"},
        {"USDClass,,\"{1111", "USDClass,,\"{", ":32: USDClass must be a GUID"},
        {"USDClass", "Other", ":12: [Install.NT] lacks an AddReg section with HKR,,USDClass"},
        {"InProcServer32", "Other",
         "lacks an AddReg section with HKCR,CLSID\\{11111111-2222-3333-4444-555555555555}\\InProcServer32"},
        {"SCANNER.DLL", "other.dll", ":33: there is no other.dll or other.so in "},
        {"HKR,,Hardware", "HKXX,,Hardware", ":34: an AddReg line must start with HKR"},
        {"0a,FF", "0a,100", ":37: a binary value is bytes in hexadecimal, and \"100\" is not one"},
    };
    const Package package;
    for (const auto& fault : cases) {
        const Error error = error_of([&] { package.install_text(replaced(example_inf, fault[0], fault[1])); });
        CHECK_THAT(error.what(), has(package.folder / "x.inf:") && has(std::string(fault[2])));
        CHECK(error.blame() == Error::Blame::user);
    }
}

TEST_CASE("An INF that is cut short anywhere is read or refused with a line number") {
    std::size_t refused = 0;
    for (std::size_t length = 0; length < example_inf.size(); ++length) {
        try {
            const InfFile inf("x.inf", example_inf.substr(0, length));
            if (const auto fault = read_models(inf).at(0).fault) throw Error(*fault);
        } catch (const Error& error) {
            refused += std::string_view(error.what()).starts_with("x.inf:") ? 1 : 0;
        }
    }
    // Nothing is whole before the last section that the model needs.
    CHECK(refused >= example_inf.find("[Second]"));
}

TEST_CASE("Each still-image model of an INF is a device, whose file may be renamed and in a subfolder") {
    const Package package;
    const std::string module = package.copy_module("scanner", "X64/bin/built.so");
    const std::string more =
        "[Models.NTamd64.10.0...16299]\nPrinter = Print\nSecond = Install, TWO\n[Print]\n"
        "[Install.NT]\nCopyFiles = Files\n[Files]\nrenamed.so, built.so\n"
        "[SourceDisksNames.amd64]\n1 = Disk,,,\\x64\n[SourceDisksFiles]\nbuilt.so = 1, BIN\n";
    const auto devices = package.install_text(replaced(example_inf, "SCANNER.DLL", "renamed.so") + more);
    REQUIRE(devices.size() == 2);
    CHECK(devices[0].id == "x-1");
    CHECK(devices[1].id == "x-2");
    CHECK(devices[1].installation.name == "Second");
    CHECK(devices[1].installation.hardware_id == "TWO");
    CHECK(devices[1].module == module);
}

TEST_CASE("A module takes its installation from the INF beside it that names it, unless a class id is given") {
    const Package package;
    DeviceEntry entry{.id = "x", .driver = package.folder / "Scanner.so"};
    package.folder.write("a.inf", replaced(example_inf, "SCANNER.DLL", "otherscanner.dll"));
    package.folder.write("b.inf", "[broken");
    CHECK(install(entry).at(0).installation.class_id == GUID{});
    package.folder.write("c.INX", replaced(example_inf, "[Second]", "[Third]"));
    CHECK_THAT(error_of([&] { install(entry); }).what(), has("c.INX:19:"));
    package.folder.write("d.inf", example_inf);
    CHECK(install(entry).at(0).installation.driver_version == "4.5.6.7");

    entry.data = {{"COUNT", Data(7U)}};
    CHECK(value_of(install(entry).at(0), "DeviceData", "COUNT") == Data(7U));
    CHECK_FALSE(value_of(install(entry).at(0), "DeviceData", "Count"));
    entry.class_id = WiaImgFmt_BMP;
    CHECK(install(entry).at(0).installation.driver_version == "0.0.0.0");
}

TEST_CASE("A microdriver scans under the flatbed driver, whether an INF needs that or the module is bare") {
    ON_EACH_HOST(host);
    const TemporaryFolder folder;
    const std::string module =
        folder.write(host == Host::wine ? "tiny.dll" : "tiny.so", read_file(sample(host, "micro")));
    const auto pages = [](const std::string& driver) {
        return scan_all(start_driver(driver).open().first_source()).images().size();
    };
    CHECK(pages(module) == 1);
    const std::string inf =
        folder.write("x.inf",
                     "[Version]\n[Manufacturer]\nMaker\n[Maker]\nTiny=Install\n[Install]\n"
                     "Needs=STI.USBSection,sti.microdriversection\nSubClass=StillImage\nDeviceType=1\n"
                     "DeviceData=Data\n[Data]\nMicroDriver=TINY.DLL");
    CHECK(pages(inf) == 1);
    folder.write(module, read_file(sample(host, "scanner")));
    CHECK_THAT(error_of([&] { pages(inf); }).what(), has("does not export MicroEntry"));
}

}  // namespace wia::test
