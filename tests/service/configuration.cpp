#include "configuration.hpp"

#include "raw_client.hpp"
#include "text_forms.hpp"

namespace wia::test {

TEST_CASE("A configuration means the same however it was saved") {
    const TemporaryFolder folder;
    const std::string driver =
        folder.write("my caf\u00E9/driver.so", read_file(test_driver(Host::linux_host, "unruly")));
    const std::string clean =
        "{\"version\": 1,\n\"devices\": [{\"id\": \"mine\", \"driver\": \"my caf\u00E9/driver.so\", \"name\": "
        "\"Zo\u00EB // kept\", \"type\": \"camera\"}]}\n";
    const std::string commented = "// Mine\r\n/* and only mine */" + join(split(clean, '\n'), "\r\n");
    for (const std::string& text : {clean, "\xEF\xBB\xBF" + clean, commented, "\xFF\xFE" + utf16(commented),
                                    utf16(clean, true), replaced(commented, "\r\n", "\r")}) {
        const Finished listed = run_wia({"--config", folder.write("devices.json", text), "list"});
        CHECK(listed.out + listed.err == cat("mine  camera  Zo\u00EB // kept  ", driver, '\n'));
    }
}

TEST_CASE("A fault in a configuration is named with its place, in one line") {
    const auto [text, message] = GENERATE(table<std::string, std::string>({
        {"", "line 1"},
        {"{\"devices\": [\n{\"id\": \"a\",}]}", "line 2"},
        {"{\"devices\": [\r{\"id\": \"a\",}]}", "line 2"},
        {"{\"devices\": [\n{\"id\": \"\xD1\xEA\xE0\xED\", \"driver\": \"a.so\"}]}",
         "line 2: this is not valid UTF-8; save the file as UTF-8"},
        {"\xEF\xBB\xBF{\"devices\": []}\r\n\r\n// \xA9", "line 3: this is not valid UTF-8"},
        {utf16("{\"devices\": []}\n// ") + "\x3D\xD8", "line 2: this is not valid UTF-16"},
        {cat("{\"devices\": []}\n", '\0', "more"), "line 2: a NUL character"},
        {R"({"devices": [{"id": "a", "driver": "a.so", "poll_milliseconds": -1}]})",
         "poll_milliseconds: expected a number from 0 up"},
        {"[]", "expected an object"},
        {R"({"devises": []})", R"(unknown key "devises"; did you mean "devices"?)"},
        {R"({"version": 2, "other": 1})", "version: this wiad reads version 1 only"},
        {R"({"devices": [{"id": "a", "drivr": "a.so"}]})",
         R"(devices[0]: unknown key "drivr"; did you mean "driver"?)"},
        {R"({"devices": [{"id": "a"}]})", R"(devices[0]: "driver" is missing)"},
        {R"({"devices": [{"id": "a", "id": "b"}]})", R"(the key "id" stands twice)"},
        {R"({"devices": [{"id": "a", "driver": "a.so", "clsid": "12"}]})", "devices[0].clsid: expected a GUID"},
        {R"({"devices": [{"id": "a", "driver": "a.so", "data": {"Sheets": 1.5}}]})",
         "devices[0].data.Sheets: expected a whole number"},
        {R"({"devices": [{"id": "a", "driver": "missing.so"}]})", "missing.so: No such file"},
        {R"({"devices": [{"id": "a", "driver": "a.so"}, {"id": "A", "driver": "a.so"}]})",
         R"(two devices have the id "A")"},
    }));
    const TemporaryFolder folder;
    folder.write("a.so", read_file(test_driver(Host::linux_host, "unruly")));
    const std::string file = folder.write("devices.json", text);
    for (const Words& program : {Words{"wia", "list"}, Words{"wiad"}}) {
        const Finished finished = run(program + Words{"--config", file});
        CHECK(finished.status == 2);
        CHECK(lines_of(finished.err).size() == 1);
        CHECK_THAT(finished.err, has(file) && has(message));
    }
}

TEST_CASE("Check settings and baselines in a code page are refused too") {
    const TemporaryFolder folder;
    const std::string driver = folder.write("a.so", read_file(test_driver(Host::linux_host, "unruly")));
    const std::string baseline =
        folder.write("known.json", "{\"accepted\": [\n{\"rule\": \"tree-01\", \"item\": \"Caf\xE9\"}]}");
    const std::string settings = folder.write("a.check.json", "{\n\n\"data\": {\"Folder\": \"\xC9\xA8\xC3\xE8\"}}");
    CHECK_THAT(run_wia({"--driver", driver, "check", "--baseline", baseline}).err,
               has(baseline + ": line 2: this is not valid UTF-8"));
    CHECK_THAT(run_wia({"--driver", driver, "check"}).err, has(settings + ": line 3: this is not valid UTF-8"));
}

TEST_CASE("Device data keeps its kinds, and paths start at the configuration's folder") {
    const auto entries = parse_configuration(
        R"({"devices": [{"id": "a", "driver": "../a.so", "data": {"A": -1, "B": "7", "C": ["x"], "D": {"path": "pictures"}}}]})",
        "/etc/wiad/devices.json");
    const std::vector<DataValue>& data = entries.at(0).data;
    CHECK(entries[0].driver == "/etc/a.so");
    CHECK(std::get<0>(data.at(0).data) == RegistryValue::Data(0xFFFFFFFFU));
    CHECK(std::get<0>(data.at(1).data) == RegistryValue::Data("7"));
    CHECK(std::get<0>(data.at(2).data) == RegistryValue::Data(Words{"x"}));
    CHECK(std::get<1>(data.at(3).data) == "/etc/wiad/pictures");
    CHECK(std::get<0>(parse_data_value("Sheets=0x10").data) == RegistryValue::Data(16U));
    CHECK(std::get<0>(parse_data_value("Text=a=b").data) == RegistryValue::Data("a=b"));
    CHECK(std::get<0>(parse_data_value("Serial=007").data) == RegistryValue::Data("007"));
}

TEST_CASE("The schema has exactly the keys that a device can have") {
    const std::string refusal = error_of([] { parse_configuration(R"({"devices": [{"?": 1}]})", "file"); }).what();
    Words known = split(refusal.substr(refusal.rfind(':') + 1), ',');
    for (std::string& key : known) key = trim(key);
    std::sort(known.begin(), known.end());
    const Json schema = Json::parse(read_file(source_folder() / "config/devices.schema.json"));
    Words described;
    for (const auto& entry : schema["properties"]["devices"]["items"]["properties"].items())
        described.push_back(entry.key());
    CHECK(described == known);
}

}  // namespace wia::test
