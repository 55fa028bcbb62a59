#include "messages.hpp"
#include "support.hpp"

namespace wia::test {

TEST_CASE("With no daemon running, wia has the samples and means the scanner") {
    Words ids;
    for (const Json& device : Json::parse(run_wia({"list", "--json"}).out)) ids.push_back(device["id"]);
    CHECK(ids == Words{"scanner", "legacy", "camera", "minimal", "micro", "usb"});
    const Words tree = lines_of(run_wia({"tree"}).out);
    REQUIRE(tree.size() == 3);
    CHECK((tree[0].starts_with("Root ") && tree[1].starts_with("  Flatbed ") && tree[2].starts_with("  Feeder ")));
    CHECK_THAT(tree[0], has("Folder|Root|Device"));
    CHECK(Json::parse(run_wia({"--json", "tree", "-d", "camera"}).out)["children"][0]["children"][0]["path"]
              .get<std::string>()
              .starts_with("Album/"));
}

TEST_CASE("Items, properties and values can be named in each of their forms") {
    const std::string item = GENERATE("Flatbed", "flatbed", "0000\\Root\\Flatbed");
    const Finished got =
        run_wia({"--set", "XRES=0x96", "get", item, "WIA_IPS_XRES", "xres", "horizontal resolution", "6147", "datatype",
                 "depth", "--set", "datatype=grayscale", "--set", "Feeder:xres=75"});
    CHECK(lines_of(got.out + got.err) == Words{"150", "150", "150", "150", "WIA_DATA_GRAYSCALE", "8"});
    CHECK(
        run_wia({"get", "Feeder", "document_handling_select", "--set", "document_handling_select=DUPLEX | back_first"})
            .out == "DUPLEX|BACK_FIRST\n");
}

TEST_CASE("A command's own options may stand before it, even with a value that is a command's name") {
    const TemporaryFolder folder;
    REQUIRE(run_wia({"-d", "minimal", "-o", folder / "page.bmp", "--double-buffering", "scan"}).status == 0);
    CHECK(images_in(folder / "page.bmp").size() == 1);
    CHECK_THAT(run_wia({"--only", "tree", "check", "--shard", "0/0"}).err, has("--shard takes I/N"));
    CHECK_THAT(run_wia({"--count", "1", "tree"}).err, has("unexpected \"--count\""));
}

TEST_CASE("help is a command too, with or without another command's name") {
    for (const Words& topic : {Words{}, Words{"scan"}}) {
        const Finished help = run_wia(Words{"help"} + topic);
        CHECK(help.status == 0);
        CHECK_THAT(help.out, has(topic.empty() ? "--driver" : "--output"));
    }
}

TEST_CASE("props shows access, values and valid values, as text and as JSON") {
    const Words rows = lines_of(run_wia({"props", "Flatbed", "--set", "brightness=-20"}).out);
    const auto row = std::find_if(rows.begin(), rows.end(),
                                  [](const std::string& line) { return line.starts_with("WIA_IPS_BRIGHTNESS"); });
    REQUIRE(row != rows.end());
    CHECK_THAT(*row, has(" rw ") && has(" -20 ") && has("-1000 to 1000"));
    const Json format = Json::parse(run_wia({"get", "Flatbed", "format", "--json"}).out).at(0);
    CHECK(std::vector{format["symbol"], format["type"], format["text"], format["valid"]["kind"], format["writable"]} ==
          std::vector<Json>{"WIA_IPA_FORMAT", "VT_CLSID", "WiaImgFmt_BMP", "list", true});
}

TEST_CASE("Bad input gets one line with the cause and the valid choices") {
    const std::string scanner = sample(Host::linux_host, "scanner");
    const std::string guide = test_driver(Host::linux_host, "guide");
    const TemporaryFolder folder;
    const std::tuple<Words, int, std::string> cases[] = {
        {{"--driver", folder.write("half.so", read_file(scanner).substr(0, 5000)), "tree"}, 2, "damaged or cut short"},
        {{"--driver", "/no/such.so", "tree"}, 2, "/no/such.so: No such file"},
        {{"--driver", source_folder() / "CMakeLists.txt", "tree"}, 2, "CMakeLists.txt"},
        {{"--driver", test_driver(Host::linux_host, "unresolved"), "tree"}, 1, "undefined symbol: NoSuchFunction"},
        {{"--driver", guide, "tree"}, 2, "give it with --clsid"},
        {{"--driver", scanner, "--clsid", "{11111111-2222-3333-4444-555555555555}", "tree"},
         2,
         "no class {11111111-2222"},
        {{"--driver", scanner, "--clsid", "12", "tree"}, 2, "--clsid takes a GUID"},
        {{"--config", "/no/such.json", "list"}, 2, "/no/such.json"},
        {{"--socket", "/no/such", "list"}, 1, "cannot reach a daemon at /no/such"},
        {{"-d", "printer", "tree"}, 2, "the devices are: scanner, legacy"},
        {{"props", "Film"}, 2, "it has: Root, Flatbed, Feeder"},
        {{"get", "Flatbed", "colour"}, 2, "xres"},
        {{"get", "Flatbed", "xres", "--set", "xres=99"},
         2,
         "99 is not valid for WIA_IPS_XRES (E_INVALIDARG); valid: 75, 100,"},
        {{"get", "Flatbed", "xres", "--set", "datatype=sepia"}, 2, "WIA_DATA_COLOR"},
        {{"get", "Flatbed", "xres", "--set", "item_name=x"}, 2, "read-only"},
        {{"get", "Flatbed", "xres", "--set", "xres"}, 2, "PROP=VALUE"},
        {{"-d", "legacy", "scan", "--set", "pages=2", "-o", "/dev/null"}, 2, "use --set Root:pages=2"},
        {{"list", "--set", "xres=75"}, 2, "use --set Flatbed:xres=75"},
        {{"status", "--set", "Flatbed:xres=99"}, 2, "99 is not valid"},
        {{"scan", "Root", "-o", "/dev/null"}, 2, "has no data to transfer"},
        {{"scan", "-o", "page.gif"}, 2, "use one of: .bmp, .png, .jpg, .tif, .pdf, .raw"},
        {{"scan", "-o", "/no/such/page.png"}, 2, "cannot create a file in /no/such"},
        {{"scan", "-o"}, 2, "--output"},
        {{"scan", "Feeder", "--data", "Sheets=0", "-o", "/dev/null"},
         1,
         "drvAcquireItemData failed with WIA_ERROR_PAPER_EMPTY"},
        {{"command", "eject"}, 2, "it has: WIA_CMD_SYNCHRONIZE"},
        {{"get", "Flatbed"}, 2, "usage: wia get ITEM PROP..."},
        {{"--timeout", "-1", "tree"}, 2, "--timeout"},
        {{"--data", "Sheets", "tree"}, 2, "KEY=VALUE"},
        {{"trees"}, 2, "did you mean tree? The commands are: list, tree"},
        {{}, 2, "give a command"},
    };
    for (const auto& [arguments, status, message] : cases) {
        INFO(join(arguments, " "));
        const Finished finished = run_wia(arguments);
        CHECK(finished.status == status);
        CHECK(lines_of(finished.err).size() == 1);
        CHECK_THAT(finished.err, has(message));
    }
}

TEST_CASE("wia uses the daemon at the default socket, or at WIAD_SOCKET") {
    Program standing({"wiad", "--driver", sample(Host::linux_host, "minimal")});
    standing.await_err("listening on");
    CHECK(lines_of(run_wia({"list"}).out).size() == 1);
    CHECK_THAT(run_wia({"list", "--data", "A=1"}).err, has("already running"));
    const Daemon named({{"named", sample(Host::linux_host, "minimal")}});
    CHECK(run({"wia", "list"}, "", {{"WIAD_SOCKET", named.socket()}}).out.starts_with("named "));
    standing.signal(SIGINT);
    CHECK(standing.wait().status == 0);
}

TEST_CASE("A trace has each driver and helper call in order, with arguments, result and duration") {
    ON_EACH_HOST(host);
    const TemporaryFolder folder;
    CHECK(run_wia({"--driver", sample(host, "scanner"), "--trace", folder / "trace.json", "get", "Flatbed", "xres",
                   "--set", "xres=99"})
              .status == 2);
    const Json trace = Json::parse(read_file(folder / "trace.json"));
    CHECK(trace["version"] == 1);
    std::vector<Json> calls;
    std::copy_if(trace["traceEvents"].begin(), trace["traceEvents"].end(), std::back_inserter(calls),
                 [](const Json& event) { return event["ph"] == "X"; });
    CHECK((calls.front()["name"] == "LoadLibrary" && calls.back()["name"] == "FreeLibrary"));
    const auto validation = std::find_if(calls.begin(), calls.end(),
                                         [](const Json& call) { return call["name"] == "drvValidateItemProperties"; });
    REQUIRE(validation != calls.end());
    CHECK(validation->at("args").at("properties") == "WIA_IPS_XRES");
    CHECK(validation->at("args").at("result") == "E_INVALIDARG");
    const Json& helper = validation[1];
    CHECK((helper["cat"] == "service" && helper["ts"] > validation->at("ts") && helper["dur"] < validation->at("dur")));
}

TEST_CASE("Text from a driver stays text on the terminal and in JSON") {
    const Words get{"--driver", test_driver(Host::linux_host, "unruly"), "get", "Root", "echo",
                    "--set",    "echo=a\033[2J\n\u009B\u202Eb"};
    CHECK(run_wia(get).out.find_first_of("\033\xC2\xE2") == std::string::npos);
    CHECK(lines_of(run_wia(get).out).size() == 1);
    const std::string json = run_wia(get + Words{"--json"}).out;
    CHECK(json.find_first_of("\033\xC2\xE2") == std::string::npos);
    CHECK(Json::parse(json)[0]["value"] == "a\033[2J\n\u009B\u202Eb");
}

TEST_CASE("watch prints events one per line, until its count or an interrupt") {
    const Daemon daemon({{"scanner", sample(Host::linux_host, "scanner")}});
    Program counted(daemon.wia({"watch", "--count", "2", "--json"}));
    Program endless(daemon.wia({"watch"}));
    counted.await_err("watching");
    endless.await_err("watching");
    CHECK(run(daemon.wia({"set", "Root", "simulate=Button"})).status == 0);
    endless.await_out("WIA_EVENT_SCAN_IMAGE");
    run(daemon.wia({"pnp", "disconnect"}));
    CHECK(Json::parse(lines_of(counted.wait().out).at(1))["event"] == "WIA_EVENT_DEVICE_DISCONNECTED");
    endless.await_out("DISCONNECTED");
    endless.signal(SIGINT);
    const Finished finished = endless.wait();
    CHECK(finished.status == 0);
    CHECK(lines_of(finished.out) == Words{"scanner WIA_EVENT_SCAN_IMAGE", "scanner WIA_EVENT_DEVICE_DISCONNECTED"});
    CHECK(run(daemon.wia({"watch", "--count", "1", "--for", "0"})).status == 1);
}

TEST_CASE("The STI calls and a driver's commands can be made from the command line") {
    CHECK(run_wia({"sti", "status"}).out == "STI_ONLINESTATE_OPERATIONAL\n");
    CHECK(run_wia({"sti", "diagnostic"}).out == "passed\n");
    CHECK(run_wia({"sti", "diagnostic", "--data", "Offline=1"}).status == 1);
    CHECK(run_wia({"--driver", test_driver(Host::linux_host, "unruly"), "sti", "escape", "7", "01aB"}).out == "AB01\n");
    CHECK_THAT(run_wia({"-d", "camera", "command"}).out, has("WIA_CMD_TAKE_PICTURE") && has("WIA_EVENT_ITEM_CREATED"));
    CHECK(run_wia({"-d", "camera", "command", "take-picture"}).out.starts_with("0000\\Root\\Album\\"));
}

TEST_CASE("A folder called wiad beside a program or on PATH is not taken for the daemon") {
    const TemporaryFolder folder;
    create_directory(folder.path() / "wiad");
    copy_file(build_folder() / "bin/wia", folder.path() / "wia");
    const Finished listed = run({folder / "wia", "list"}, "",
                                {{"PATH", cat(folder.path().native(), ':', (build_folder() / "bin").native())}});
    CHECK_THAT(listed.err, is_empty());
    CHECK_THAT(listed.out, has("scanner.so"));
}

TEST_CASE("The example programs walk the trees and follow a change") {
    CHECK_THAT(run({"walk_trees"}).out, has("0000\\Root\\Feeder has") && has("0000\\Root\\Album has"));
    const Daemon daemon({{"camera", sample(Host::linux_host, "camera")}});
    Program follower({"follow_events", "camera", "1"}, "", {{"WIAD_SOCKET", daemon.socket()}});
    follower.await_out("items");
    const std::string made = run(daemon.wia({"command", "take_picture"})).out;
    const Words lines = lines_of(follower.wait().out);
    REQUIRE(lines.size() == 3);
    CHECK(lines[1] + '\n' == "WIA_EVENT_ITEM_CREATED " + made);
    CHECK(std::stoi(lines[2]) == std::stoi(lines[0]) + 1);
}

}  // namespace wia::test
