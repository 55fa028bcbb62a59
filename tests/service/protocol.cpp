#include <sys/stat.h>

#include "plain_json.hpp"
#include "raw_client.hpp"

namespace wia::test {

TEST_CASE("The Python in docs/protocol.md lists the tree") {
    const std::string page = read_file(source_folder() / "docs/protocol.md");
    const std::size_t start = page.find("```python\n") + 10;
    const Daemon daemon({{"scanner", sample(Host::linux_host, "scanner")}});
    const Finished listed = run({"python3", "-", daemon.socket()}, page.substr(start, page.find("```", start) - start));
    CHECK(listed.err.empty());
    CHECK(lines_of(listed.out) == Words{"0000\\Root", "0000\\Root\\Flatbed", "0000\\Root\\Feeder"});
}

TEST_CASE("Properties are read and written by id or by name, with their types") {
    const Daemon daemon({unruly_device(Host::linux_host)});
    RawClient client(daemon);
    Json params = client.open();
    params.update({{"properties", {"brightness", WIA_IPA_FORMAT}}, {"values", {12, "WiaImgFmt_PNG"}}});
    CHECK(client.call("write", params) == Json::parse(R"({"jsonrpc": "2.0", "id": 1, "result": null})"));
    CHECK(client.call("read", params)["result"] ==
          Json::parse(R"({"values": [12, "{B96B3CAF-0728-11D3-9D7B-0000F81EF32E}"], "types": [3, 72]})"));
    params["properties"] = {"Item Name", "pages"};
    CHECK(client.call("write", params)["error"]["data"] ==
          Json{{"hresult", E_ACCESSDENIED}, {"symbol", "E_ACCESSDENIED"}});
}

TEST_CASE("A broken request gets the error for its fault, and the client can go on") {
    const Daemon daemon({unruly_device(Host::linux_host)});
    RawClient client(daemon);
    CHECK_THAT(client.call("list")["error"]["message"].get<std::string>(), has("hello"));
    const Json flatbed = client.open();
    const auto about = [&](const char* method, const char* more) {
        return cat(R"({"id":1,"method":")", method, R"(","params":{"connection":)", dump(flatbed["connection"]), more,
                   "}}");
    };
    const std::pair<std::string, int> requests[] = {
        {"{", -32700},
        {"\xFF\xFE", -32700},
        {std::string(100'000, '['), -32700},
        {std::string(5 << 20, 'x'), -32600},
        {"[]", -32600},
        {"7", -32600},
        {R"({"id":1,"method":5})", -32600},
        {R"({"id":1,"method":"list","params":[1]})", -32602},
        {R"({"id":1,"method":"list","params":7})", -32600},
        {R"({"id":1,"method":"load","params":{"installation":{"driver":"/tmp/x.so"}}})", -32601},
        {R"({"id":1,"method":"read"})", -32602},
        {R"({"id":1,"method":"open","params":{"device":5}})", -32602},
        {R"({"id":1,"method":"open","params":{"device":"/tmp/x.so"}})", -32001},
        {about("read", ""), -32602},
        {about("read", R"(,"properties":[{}])"), -32001},
        {about("read", R"(,"item":999,"properties":[1])"), -32001},
        {about("write", R"(,"properties":["pages"],"values":[])"), -32001},
        {about("write", R"(,"properties":["pages"],"values":[1e40])"), -32001},
        {about("write", R"(,"properties":["pages"],"values":[[1,"a"]])"), -32001},
        {about("download", R"(,"children":"yes")"), -32602},
        {about("sti.escape", R"(,"code":1,"output_size":4000000000)"), -32001},
    };
    for (const auto& [line, code] : requests) {
        INFO(line.substr(0, 100));
        client.send(line + '\n');
        CHECK(client.answer()["error"]["code"] == code);
    }
    CHECK(client.call("tree", flatbed)["result"].size() == 2);
}

TEST_CASE("A real or a number too wide for its field is refused, and the client can go on") {
    const Daemon daemon({unruly_device(Host::linux_host)});
    RawClient client(daemon);
    const Json flatbed = client.open();
    const std::tuple<const char*, const char*, const char*> requests[] = {
        {"hello", R"({"version":1e50})", "1e+50 is not an integer of 32 bits"},
        {"hello", R"({"version":4294967297})", "4294967297 is not an integer of 32 bits"},
        {"download", R"({"buffer_size":1.5})", "1.5 is not an integer"},
        {"download", R"({"faults":{"point":1e50}})", "1e+50 is not an integer"},
        {"upload", R"({"size":1e50})", "1e+50 is not an integer of 64 bits"},
        {"write", R"({"properties":["pages"],"values":[1],"types":[65539]})", "65539 is not an integer of 16 bits"},
        {"sti.escape", R"({"code":1,"input":[256]})", "256 is not an integer of 8 bits"},
        {"sti.escape", R"({"code":1,"input":[-129]})", "-129 is not an integer of 8 bits"},
        {"sti.escape", R"({"code":18446744073709551615})", "code must be an integer of 32 bits"},
    };
    for (const auto& [method, fields, complaint] : requests) {
        Json params = flatbed;
        params.update(Json::parse(fields));
        CHECK_THAT(dump(client.call(method, params)), has(complaint));
    }
    CHECK(client.call("tree", flatbed)["result"].size() == 2);
}

TEST_CASE("An integer is read in its signed and its unsigned spelling") {
    CHECK(Json::parse("2147500037").get<HRESULT>() == E_FAIL);
    CHECK(Json::parse("-2147467259").get<HRESULT>() == E_FAIL);
    CHECK(Json::parse("[255, -128]").get<Bytes>() == Bytes{255, 128});
    CHECK(Json::parse("18446744073709551615").get<std::uint64_t>() == UINT64_MAX);
    CHECK(Json::parse("-9223372036854775808").get<std::int64_t>() == INT64_MIN);
}

TEST_CASE("A client cannot use, cancel, answer for or close another client's connection") {
    const Daemon daemon({unruly_device(Host::linux_host)});
    RawClient owner(daemon);
    RawClient other(daemon);
    const Json flatbed = owner.open();
    other.open();
    owner.transfer_until(flatbed, "stream");
    for (const char* method : {"tree", "cancel", "transfer.reply", "close"})
        CHECK(other.call(method, flatbed)["error"]["data"]["symbol"] == "E_HANDLE");
    CHECK(other.call("unload")["error"]["data"]["symbol"] == "WIA_ERROR_BUSY");
    CHECK(daemon.status().state == "transferring");
}

TEST_CASE("Another user can reach neither the socket nor the shared memory") {
    Daemon daemon({unruly_device(Host::linux_host)});
    RawClient client(daemon);
    client.call("hello", {{"version", 1}});
    const auto memory = client.call("open")["result"]["memory"].get<std::string>();
    for (const std::string& path : {daemon.socket(), memory})
        CHECK((std::filesystem::status(path).permissions() & std::filesystem::perms::all) ==
              std::filesystem::perms(0600));
    CHECK_THROWS(std::filesystem::resize_file(memory, 0));
    if (geteuid() != 0) return;

    // Even a socket whose permissions someone has opened serves only its own user.
    chmod(daemon.socket().c_str(), 0777);
    chmod(std::filesystem::path(daemon.socket()).parent_path().c_str(), 0755);
    const Words as_nobody{"setpriv", "--reuid=65534", "--regid=65534", "--clear-groups", "/usr/bin/python3", "-c"};
    CHECK_THAT(
        run(as_nobody +
            Words{"import socket, sys; s = socket.socket(socket.AF_UNIX); s.connect(sys.argv[1]); print(s.recv(999))",
                  daemon.socket()})
            .out,
        has("serves only the user who runs it"));
    CHECK_THAT(run(as_nobody + Words{"import sys; open(sys.argv[1])", memory}).err, has("Permission denied"));
}

TEST_CASE("A notification never gets a reply, and empty positional parameters are none") {
    const Daemon daemon({unruly_device(Host::linux_host)});
    RawClient client(daemon);
    client.send(R"({"method":"list","params":[]})"
                "\n");
    Json flatbed = client.open();
    for (const char* rest : {R"("list")", R"("list","params":[])", R"("list","params":[1])", R"("list","params":7)",
                             R"("none")", R"("read","params":{})", R"("open","params":{"device":"none"})"})
        client.send(cat(R"({"jsonrpc":"2.0","method":)", rest, "}\n"));
    flatbed.update({{"properties", {"brightness"}}, {"values", {21}}});
    client.send(notification_line("write", flatbed));
    client.send(R"({"id":"x","method":"list","params":[]})"
                "\n");
    const Json listed = client.receive();
    CHECK(listed.at("id") == "x");
    CHECK(listed.at("result").size() == 1);
    CHECK(client.call("read", flatbed)["result"]["values"] == Json::array({21}));
}

TEST_CASE("The fast reader and writer of plain JSON agree with the library on every short text") {
    constexpr std::string_view pieces[] = {"{", "}", "[", "]", ",",    ":",      "\"",   "\\",
                                           "0", "7", "-", ".", "null", "\"k\":", "\"k\""};
    int plain = 0;
    const std::function<void(const std::string&, int)> extend = [&](const std::string& text, int more) {
        const auto fast = parse_plain(text, 8);
        if (fast.has_value() != is_plain(text, 8)) FAIL(text);
        if (fast && (++plain, !Json::accept(text) || Json::parse(text).dump() != dump(*fast))) FAIL(text);
        for (const std::string_view piece : std::span(pieces).first(more > 0 ? std::size(pieces) : 0))
            extend(cat(text, piece), more - 1);
    };
    extend("", 5);
    CHECK(plain > 1000);
    for (const char* text : {R"({"a":"x\\y\"","a":[true,false,-12]})", "18446744073709551615", R"("\u00e9\n")", "1.5"})
        CHECK(dump(parse_message(text)) == Json::parse(text).dump());
}

}  // namespace wia::test
