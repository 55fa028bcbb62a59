// Packages as they really come. The files in packages/ differ from ok.inf in a few lines.
#include "configuration.hpp"
#include "support.hpp"
#include "text_forms.hpp"

namespace wia::test {
namespace {

std::string case_text(std::string_view name) {
    return read_file(source_folder() / "tests/windows/packages" / cat(name, ".inf"));
}

struct Otter {
    explicit Otter(const std::string& text, Host kind = Host::linux_host)
        : host(kind), inf(folder.write("otter.inf", text)) {}

    std::string library(std::string_view stem) const { return cat(stem, host == Host::wine ? ".dll" : ".so"); }
    // Puts a test driver into the package.
    std::string add(std::string_view stem, std::string_view driver = "courier") const {
        return folder.write(library(stem), read_file(test_driver(host, driver)));
    }
    Finished wia(const Words& arguments) const { return run_wia(Words{"--driver", inf} + arguments); }
    // Its output is what the driver has delivered.
    Finished scan(const Words& options = {}) const {
        const TemporaryFolder pages;
        Finished finished = wia(options + Words{"scan", "Flatbed", "-o", pages / "page"});
        finished.out = finished.status == 0 ? read_file(pages / "page") : "";
        return finished;
    }
    LoadPlan plan() const { return install({.id = "otter", .driver = inf}).at(0).plan(); }
    std::string data(std::string_view name) const {
        for (const RegistryValue& value : plan().installation.registry) {
            if (value.name == name) return std::get<std::string>(value.data);
        }
        return "(absent)";
    }

    TemporaryFolder folder;
    Host host;
    std::string inf;
};

// A package whose scans deliver its table.
std::string with_table(const std::string& inf) {
    return inf +
           "\n[Otter]\nCopyFiles=Tables\n[Tables]\ngamma.bin,table.bin\n[DestinationDirs]\nTables=11,Otter\\Tables\n"
           "[Otter.Data]\nDeliver=%11%\\OTTER\\tables\\Gamma.bin\n";
}

}  // namespace

TEST_CASE("An INF's values are what Windows would make of them") {
    const auto package = [](const std::string& text) {
        auto otter = std::make_unique<Otter>(text);
        otter->add("otter");
        return otter;
    };
    const auto slashes = package(case_text("trailing-backslash"));
    CHECK(slashes->data("Tables") == slashes->folder / "Otter/Tables/");
    CHECK(slashes->data("Tables2") == slashes->folder / "Otter/Tables");
    CHECK(slashes->data("Home") == slashes->folder / "");
    CHECK(package(case_text("undefined-string"))->data("Spool") == "%TEMP%");
    for (const char* name : {"wrapped-string", "stray-quote"}) {
        const Finished tree = package(case_text(name))->wia({"tree"});
        CHECK(tree.status == 0);
        CHECK_THAT(tree.err, has("a quotation mark is not closed"));
    }
    const Installation friendly = package(case_text("friendly"))->plan().installation;
    CHECK(friendly.name == "WIA Otter");
    CHECK(friendly.driver_version == "9.9.9.9");
    CHECK(package(replaced(case_text("ok"), "01/02/2026,1.2.3.4", "\"01/02/2026, 1.2.3.4\""))
              ->plan()
              .installation.driver_version == "1.2.3.4");
    const auto printer = package(case_text("wiasection"));
    CHECK(printer->plan().installation.name == "Otter 100 scanner");
    CHECK(printer->wia({"tree"}).status == 0);
    CHECK_THAT(package(case_text("only-32-bit"))->wia({"tree"}).err, has("for 32-bit Windows only"));
    CHECK_THAT(package(case_text("uninstallable"))->wia({"check", "--only", "inf"}).out,
               has("inf-01") && has("inf-02") && has("inf-04") && has("inf-09") && has("FAILED"));

    CHECK_THAT(package(case_text("sjis"))->wia({"tree"}).err, has("neither Unicode nor Western"));
    const auto named = [&](std::string_view bytes, std::string_view language) {
        const LoadPlan plan =
            package(replaced(case_text("ok"), "Otter 100", bytes) + cat("[Strings.", language, "]\n"))->plan();
        CHECK(plan.doubts.empty());
        return plan.installation.name;
    };
    CHECK(named("\x83\x5C\x83\x6A\x81\x5B 1", "0411") == "ソニー 1");
    CHECK(named("\xD1\xEA\xE0\xED\xE5\xF0", "0419") == "Сканер");
    CHECK(named("Gr\xF6\xDF"
                "e",
                "0411") == "Größe");
}

TEST_CASE("One unusable model costs the others nothing") {
    for (const auto& [name, reason] :
         {std::pair{"other-model-file", "there is no heron.dll"}, {"other-model-ptp", "PTP"}}) {
        const Otter otter(case_text(name));
        otter.add("otter");
        CHECK(otter.wia({"tree"}).status == 0);
        CHECK_THAT(otter.wia({"list"}).out, has(reason));
        const Finished asked = otter.wia({"-d", "otter-2", "tree"});
        CHECK(asked.status == 2);
        CHECK_THAT(asked.err, has(reason));
    }
}

TEST_CASE("A model with two hardware ids is one device, which answers to each of its names") {
    const Otter otter(case_text("two-ids"));
    otter.add("otter");
    const Words rows = lines_of(otter.wia({"list"}).out);
    REQUIRE(rows.size() == 1);
    CHECK_THAT(rows[0], has("PID_0001") && has("PID_0002"));
    const auto pnp_id = [&](const Words& choice) { return otter.wia(choice + Words{"get", "Root", "pnp_id"}).out; };
    CHECK_THAT(pnp_id({}), has("PID_0001"));
    CHECK_THAT(pnp_id({"-d", "otter 100"}), has("PID_0001"));
    CHECK_THAT(pnp_id({"-d", "otter-2"}), has("PID_0002"));
    CHECK_THAT(pnp_id({"-d", "usb\\vid_f00d&pid_0002"}), has("PID_0002"));
}

TEST_CASE("A package's files are unpacked from cabinets and compressed files, and its folder is left alone") {
    ON_EACH_HOST(host);
    const std::string packer = GENERATE("cabinet", "one cabinet each", "compress.exe");
    INFO(packer);
    const Otter otter(with_table(case_text("cabinet")) + "[SourceDisksFiles]\ntable.bin=1\n", host);
    const Words files{otter.add("otter"), otter.folder.write("table.bin", "a table of some length, to be compressed")};
    if (packer == "cabinet") REQUIRE(run(Words{"gcab", "-czn", otter.folder / "OTTER.CAB"} + files).status == 0);
    for (const std::string& file : files) {
        const std::string packed = file.substr(0, file.size() - 1) + '_';
        if (packer == "one cabinet each") REQUIRE(run({"gcab", "-czn", packed, file}).status == 0);
        if (packer == "compress.exe") {
            REQUIRE(run({"mscompress", file}).status == 0);
            std::filesystem::rename(file + '_', packed);
        }
        std::filesystem::remove(file);
    }
    const Words before = otter.folder.names();
    const Finished scan = otter.scan();
    INFO(scan.err);
    CHECK(scan.out == "a table of some length, to be compressed");
    CHECK(otter.folder.names() == before);

    const std::string damaged = otter.folder / (packer == "cabinet" ? "OTTER.CAB" : "table.bi_");
    std::filesystem::resize_file(damaged, std::filesystem::file_size(damaged) - 5);
    CHECK_THAT(otter.scan().err, has("cannot unpack " + damaged));
}

TEST_CASE("No name in an INF or a cabinet leads out of the cache, and unpacking has a limit") {
    const Otter otter(replaced(with_table(case_text("ok")), "11,Otter", "11,..\\..\\..\\Otter"));
    otter.add("otter");
    otter.folder.write("table.bin", "x");
    CHECK_THAT(otter.scan().err, has("gamma.bin would be copied outside the drive"));

    const Otter packed(case_text("cabinet"));
    REQUIRE(run({"gcab", "-cn", packed.folder / "otter.cab", packed.add("xxxxxxotter")}).status == 0);
    std::string cabinet = replaced(read_file(packed.folder / "otter.cab"), "xxxxxxotter", "..\\../otter");
    packed.folder.write("otter.cab", cabinet);
    CHECK_THAT(packed.plan().module, has("/drive_c/windows/system32/otter.so"));
    constexpr std::size_t size_before_name = 16;
    packed.folder.write("otter.cab",
                        cabinet.replace(cabinet.find("..\\../otter") - size_before_name, 4, 4, '\xF0') + ' ');
    CHECK_THAT(packed.scan().err, has("at most 2 GiB"));
}

TEST_CASE("A helper library is found where CopyFiles puts it") {
    ON_EACH_HOST(host);
    const bool renamed = GENERATE(false, true);
    const Otter otter(with_table(case_text(renamed ? "helper-dll-renamed" : "helper-dll-subfolder")), host);
    otter.add(renamed ? "otter" : "X64/otter", "helped_courier");
    otter.add(renamed ? "otterlow64" : "common/otterlow", "otterlow");
    otter.folder.write("table.bin", "first");
    const Finished scan = otter.scan();
    CHECK_THAT(scan.err, has("the helper says 42"));
    CHECK(scan.out == "first");
    otter.folder.write("table.bin", "changed");
    CHECK(otter.scan().out == "changed");
}

TEST_CASE("A driver that fails for want of a file is told which, and drive_c supplies it") {
    ON_EACH_HOST(host);
    const Otter otter(case_text("ok") + "[Otter.Data]\nDeliver=%10%\\Otter\\lamp.cfg\n", host);
    otter.add("otter");
    CHECK_THAT(otter.scan({"--data", "Load=runtime.dll"}).err, has("looked in vain for runtime.dll"));
    CHECK_THAT(otter.scan().err, has("looked in vain for ") && has("lamp.cfg"));
    otter.folder.write("drive_c/Windows/otter/LAMP.CFG", "warm");
    CHECK(otter.scan().out == "warm");
    if (host != Host::wine) return;
    otter.add("drive_c/windows/system32/runtime", "otterlow");
    CHECK_THAT(otter.scan({"--data", "Load=runtime"}).err, has("the library is the helper"));
}

TEST_CASE("Under Wine, a package has its own System32, and its DLLs come before Wine's") {
    if (hosts().size() < 2) return;
    const Words load{"--data", R"(Load=C:\Windows\System32\otterio.dll)"};
    const Otter first(case_text("helper-dll-system-path"), Host::wine), second(read_file(first.inf), Host::wine),
        third(case_text("ok"), Host::wine);
    for (const Otter* otter : {&first, &second, &third}) otter->add("otter");
    first.add("otterio", "otterlow");
    second.add("otterio", "unruly");
    CHECK_THAT(first.scan(load).err, has("the library is the helper"));
    CHECK_THAT(second.scan(load).err, has("the library is another"));
    CHECK_THAT(third.scan(load).err, has(R"(looked in vain for C:\Windows\System32\otterio.dll)"));
    for (const std::string name : {"msvcp140", "winusb"}) {
        CHECK_THAT(third.scan({"--data", "Load=" + name}).err, has("the library is another"));
        third.add(name, "otterlow");
        CHECK_THAT(third.scan({"--data", "Load=" + name}).err, has("the library is the helper"));
    }
}

TEST_CASE("A package works in a folder that Windows cannot name") {
    ON_EACH_HOST(host);
    for (const std::string name : {"what?/a \"b\"", "v1."}) {
        Otter otter("", host);
        otter.inf = otter.folder.write(name + "/otter.inf", case_text("ok") + "[Otter.Data]\nDeliver=%13%\\note\n");
        otter.add(name + "/otter");
        otter.folder.write(name + "/note", "here");
        CHECK(otter.scan().out == "here");
    }
}

TEST_CASE("A driver that fails at one of wiad's limits is told which") {
    const Otter otter(case_text("ok"));
    otter.add("otter", "unruly");
    CHECK_THAT(otter.wia({"--data", "Items=100001", "tree"}).err, has("at most 100000 items"));
}

TEST_CASE("A configuration as people type it is read, or refused with the cause") {
    const auto refusal = [](const std::string& device) {
        return std::string(error_of([&] {
                               parse_configuration(cat(R"({"devices": [{"id": "x", )", device, "}]}"), "/d.json");
                           }).what());
    };
    CHECK_THAT(refusal(R"("driver": "x.so",)"), has("remove the comma"));
    CHECK_THAT(refusal(R"("driver": "x.so", "data": {"a": ["b",]})"), has("remove the comma"));
    CHECK_THAT(refusal(R"("driver": "x.so" "name": "y")"), has("a comma may be missing"));
    CHECK_THAT(refusal(R"("driver": "build\test.so")"), has("backslash"));
    CHECK_THAT(refusal(R"("driver": "out\x.so")"), has("backslash"));
    CHECK_THAT(refusal(R"("driver": "x.so", "data": {"Mode": 1, "mode": 2})"), has("only in letter case"));
    const TemporaryFolder folder;
    const std::string huge = folder.write("d.json", cat("{\"", std::string(1 << 20, 'k'), "\": 1}"));
    CHECK_THAT(run_wia({"--config", huge, "list"}).err, has("unknown key \"kkk"));

    const auto entries = parse_configuration(
        R"({"devices": [{"id": "x", "driver": "x.so", "check": {"$schema": "s", "version": 1,
            "data": {"On": true, "Table": {"path": "t.bin"}}}}]})",
        "/d.json");
    CHECK(entries.at(0).check->settings.data == Words{"On=1", "Table=/t.bin"});
}

}  // namespace wia::test
