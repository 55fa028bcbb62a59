// The device's side of USB, and what goes wrong there.
#include "devices.hpp"
#include "messages.hpp"

namespace wia::test {
namespace {

class Server {
public:
    explicit Server(const std::string& command)
        : program_({"python3", source_folder() / "tests/usb/server.py", command}, {},
                   {{"PYTHONPATH", build_folder() / "lib/wiad/python"}, {"PYTHONDONTWRITEBYTECODE", "1"}}) {
        program_.await_out("\n");
    }

    std::string link() const { return cat("usbip://127.0.0.1:", trim(program_.out()), "/3-2.1"); }

private:
    Program program_;
};

// The last line is ours. A simulator's own come before it.
std::string failure_with(const std::string& link, bool has_traceback = false) {
    const TemporaryFolder folder;
    const Finished finished =
        run_wia(usb_micro(Host::linux_host, link) + Words{"--timeout", "1", "scan", "-o", folder / "page.bmp"});
    INFO(finished.err);
    CHECK(finished.status != 0);
    CHECK(folder.names().empty());
    Words lines = lines_of(finished.err);
    std::erase_if(lines, [](const std::string& line) { return line.starts_with("wia: note: the driver breaks"); });
    CHECK((has_traceback || lines.size() == 1));
    return lines.back();
}

}  // namespace

TEST_CASE("a device on a USB/IP server scans, and gets faults only if its settings allow them") {
    const TemporaryFolder folder;
    const Server server(simulator_command("Scanner"));
    const Words driver = usb_micro(Host::linux_host, server.link());
    REQUIRE(run_wia(driver + Words{"scan", "-o", folder / "page.bmp"}).status == 0);
    CHECK(is_scanners_page(folder / "page.bmp", 300, 225));

    const Words check{"check", "--only", "usb-02", "--scenario", "usb-short-reads", "--all"};
    CHECK_THAT(run_wia(driver + check).out, has("SKIP usb-02") && has("allow_usb_faults"));
    const Service service = Service::start({.driver = driver[1], .usb = server.link()});
    CHECK(error_of([&] { service.inject({UsbFault::Kind::stall}); }).code() == E_ACCESSDENIED);
    const Json device{
        {"id", "mine"}, {"driver", driver[1]}, {"usb", server.link()}, {"check", {{"allow_usb_faults", true}}}};
    CHECK_THAT(run_wia(Words{"--config", folder.write("devices.json", dump({{"devices", {device}}}))} + check).out,
               has("PASS usb-02"));
}

TEST_CASE("a server that is unreachable, busy or no server gives one clear line") {
    const std::string closed = Server("true").link();
    CHECK_THAT(failure_with(closed), has("cannot reach a USB/IP server") && has("refused"));
    CHECK_THAT(failure_with(Server(R"(head -c 40 >/dev/null; printf '\1\21\0\3\0\0\0\2')").link()),
               has("3-2.1 is busy"));
    CHECK_THAT(failure_with(Server("head -c 40 >/dev/null; echo HTTP/1.1 400").link()),
               has("does not speak USB/IP") && has("HTTP/1.1"));
    CHECK_THAT(failure_with(Server("cat >/dev/null").link()), has("did not answer"));
}

TEST_CASE("a simulator that is missing, dies or sends nonsense gives one clear line, and leaves no process") {
    CHECK_THAT(failure_with("exec:no-such-simulator"), has("status 127") && has("not found"));
    CHECK_THAT(failure_with("exec:true"), has("without offering a device"));
    CHECK_THAT(failure_with("exec:echo good morning"), has("does not speak USB/IP"));
    CHECK_THAT(failure_with(simulator("Dying"), true), has("exited with status 1: RuntimeError: the lamp has blown"));
    CHECK_THAT(failure_with(simulator("Babbling")), has("no answer of USB/IP"));

    const TemporaryFolder folder;
    CHECK_THAT(failure_with(cat("exec:sleep 1000 & echo $! >'", folder / "pid", "'; wait")), has("did not answer"));
    CHECK(eventually([&] { return !is_running(std::stoi(read_file(folder / "pid"))); }));
}

TEST_CASE("a link or a recording that cannot be is bad usage") {
    for (const char* link :
         {"scanner", "exec:", "usbip://host", "usbip://host:0/1-1", "usbip:///1-1", "12345:1", "g:1"}) {
        const Finished finished = run_wia({"-d", "usb", "--usb", link, "tree"});
        CHECK(finished.status == 2);
        CHECK_THAT(finished.err, has("is no USB link"));
    }
    const TemporaryFolder folder;
    const std::string capture = folder.write("precious.pcap", "precious");
    CHECK_THAT(run_wia({"--usb", "replay:" + capture, "--usb-record", capture, "tree"}).err, has("would overwrite"));
    CHECK_THAT(run_wia({"-d", "camera", "--usb-record", capture, "tree"}).err, has("needs a USB link"));
    CHECK_THAT(run_wia({"--usb-record", folder / "no/such.pcap", "tree"}).err, has("cannot write the recording"));
    CHECK(read_file(capture) == "precious");
}

TEST_CASE("tshark decodes a recording, and one that it has rewritten or cut short plays or is named as truncated") {
    const TemporaryFolder folder;
    const std::string capture = folder / "scan.pcap";
    const Words record{"--usb-record", capture, "scan", "-o", folder / "page.bmp"};
    REQUIRE(run_wia(usb_micro(Host::linux_host, simulator("Scanner")) + record).status == 0);
    const auto fields = [&](const char* filter, const char* field) {
        return lines_of(run({"tshark", "-r", capture, "-Y", filter, "-T", "fields", "-e", field}).out);
    };
    CHECK(fields("usb.idVendor || _ws.malformed || _ws.expert.severity >= warning", "usb.idProduct") ==
          Words{"0x0002"});
    CHECK(fields("usb.endpoint_address == 0x02 && usb.capdata", "usb.capdata") ==
          Words{"00000000000000002c010000e1000000"});
    int page_bytes = 0;
    for (const std::string& size : fields("usb.endpoint_address == 0x81 && usb.request_in", "usb.data_len"))
        page_bytes += std::stoi(size);
    CHECK(page_bytes == 3 * 300 * 225);

    REQUIRE(run({"editcap", "-F", "pcapng", capture, folder / "next.pcapng"}).status == 0);
    REQUIRE(run_wia(usb_micro(Host::linux_host, "replay:" + folder / "next.pcapng") +
                    Words{"scan", "-o", folder / "again.bmp"})
                .status == 0);
    CHECK(is_scanners_page(folder / "again.bmp", 300, 225));

    REQUIRE(run({"editcap", "-s", "1000", capture, folder / "snapped.pcapng"}).status == 0);
    CHECK_THAT(failure_with("replay:" + folder / "snapped.pcapng"),
               has("it is truncated: packet") && has("holds 936 of its"));
    for (const std::string& whole : {read_file(capture), read_file(folder / "next.pcapng")})
        CHECK_THAT(failure_with("replay:" + folder.write("cut", whole.substr(0, whole.size() / 2))),
                   has("it is truncated"));
    CHECK_THAT(failure_with("replay:" + folder / "page.bmp"), has("neither a pcap nor a pcapng"));
    CHECK_THAT(failure_with("replay:" + folder / "none"), has("No such file"));
    CHECK_THAT(failure_with("replay:" + folder.write("bare", read_file(capture).substr(0, 24))),
               has("no USB transfers"));
}

}  // namespace wia::test
