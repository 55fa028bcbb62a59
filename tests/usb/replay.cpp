// Replay against captures in USBPcap's format, which are written here byte by byte.
#include <fcntl.h>

#include "replay.hpp"
#include "support.hpp"

namespace wia::test {
namespace {

using namespace std::string_literals;

std::string little(std::uint64_t number, int size) {
    std::string bytes;
    for (; size > 0; --size, number >>= 8) bytes += static_cast<char>(number);
    return bytes;
}

std::string setup_of(int type, int request, int value, std::size_t length) {
    return little(type, 1) + little(request, 1) + little(value, 2) + little(0, 2) + little(length, 2);
}

// A pcapng file.
class Capture {
public:
    int address = 7;
    bool has_old_stages = false;

    Capture& plug_in(int product) {
        control(setup_of(0x80, 6, 0x100, 18), "\x12\1\0\2\0\0\0\x40\x09\x12"s + little(product, 2) + "\0\1\0\0\0\1"s);
        return control(
            setup_of(0x80, 6, 0x200, 39),
            "\x09\2\x27\0\1\1\0\xc0\0\x09\4\0\0\3\xff\0\0\0\7\5\x81\2\x40\0\0\7\5\2\2\x40\0\0\7\5\x83\3\x08\0\1"s);
    }
    Capture& ask(int request, const std::string& answer) {
        return control(setup_of(0xC0, request, 0, answer.size()), answer);
    }
    Capture& tell(int request, const std::string& data) {
        return control(setup_of(0x40, request, 0, data.size()), data);
    }
    Capture& write(const std::string& data, std::uint32_t status = 0) {
        return add(0x02, 3, false, data).add(0x02, 3, true, "", "", status);
    }
    Capture& read(const std::string& data, std::uint32_t status = 0) {
        return add(0x81, 3, false, "").add(0x81, 3, true, data, "", status);
    }
    Capture& event(const std::string& data) { return add(0x83, 1, true, data); }
    Capture& reset_pipe() { return add(0x81, 0xFE, false, "").add(0xFF, 0xFF, true, ""); }

    const std::string& bytes() const { return file_; }

private:
    static std::string block(std::uint32_t type, std::string body) {
        body.resize((body.size() + 3) / 4 * 4);
        return little(type, 4) + little(body.size() + 12, 4) + body + little(body.size() + 12, 4);
    }

    Capture& control(const std::string& setup, const std::string& data) {
        const bool in = setup[0] & 0x80;
        const int endpoint = in ? 0x80 : 0;
        if (has_old_stages)
            return add(endpoint, 2, false, setup, "\0"s)
                .add(endpoint, 2, in, data, "\1")
                .add(endpoint, 2, true, "", "\2");
        return add(endpoint, 2, false, setup + (in ? "" : data), "\0"s).add(endpoint, 2, true, in ? data : "", "\3");
    }

    // The status of a request is garbage.
    Capture& add(int endpoint, int type, bool returns, const std::string& data, const std::string& stage = {},
                 std::uint32_t status = 0) {
        const std::string packet = little(27 + stage.size(), 2) + little(0xFFFF830778EBAA20, 8) +
                                   little(returns ? status : 0xFFFF890F, 4) + little(9, 2) + little(returns, 1) +
                                   little(1, 2) + little(address, 2) + little(endpoint, 1) + little(type, 1) +
                                   little(data.size(), 4) + stage + data;
        file_ += block(6, std::string(12, '\0') + little(packet.size(), 4) + little(packet.size(), 4) + packet);
        return *this;
    }

    std::string file_ =
        block(0x0A0D0D0A, little(0x1A2B3C4D, 4) + little(1, 4) + little(UINT64_MAX, 8)) + block(1, little(249, 8));
};

// Stands for the host. What has no answer yet gives "waits", and a failure its status.
class Player final : public usb::Stream {
public:
    explicit Player(const Capture& capture, const std::vector<usb::DeviceIds>& wanted = {})
        : file_(Descriptor(open(folder_.write("capture", capture.bytes()).c_str(), O_RDONLY))),
          replay(file_, wanted, server_) {}

    std::string ask(int request, std::size_t size = 1) { return submit(0x80, size, {}, {0xC0, std::uint8_t(request)}); }
    std::string tell(int request, const std::string& data) {
        return submit(0, data.size(), data, {0x40, std::uint8_t(request)});
    }
    std::string send(const std::string& data) { return submit(0x02, data.size(), data); }
    std::string receive(std::size_t size = 64, int endpoint = 0x81) { return submit(endpoint, size); }
    // The answer to an earlier request that has come since.
    std::string late() {
        if (answers_.empty()) return "waits";
        usb::Header::Raw raw;
        std::copy_n(answers_.begin(), raw.size(), raw.begin());
        const usb::Header header = usb::Header::decode(raw);
        const std::string data = answers_.substr(raw.size(), reads_[header.sequence] ? header.length : 0);
        answers_.erase(0, raw.size() + data.size());
        return header.status == usb::WireStatus::ok ? data : cat(static_cast<int>(header.status));
    }

private:
    bool read(usb::Buffer) override { return false; }
    bool write(usb::View bytes) override { return answers_.append(bytes.begin(), bytes.end()), true; }

    std::string submit(int endpoint, std::size_t size, const std::string& data = {}, usb::Setup setup = {}) {
        const auto sequence = static_cast<usb::Sequence>(reads_.size());
        reads_[sequence] = endpoint & 0x80;
        setup.length = static_cast<std::uint16_t>(size);
        replay.handle({{.sequence = sequence,
                        .endpoint = static_cast<usb::Endpoint>(endpoint),
                        .length = static_cast<std::uint32_t>(size),
                        .setup = setup},
                       Bytes(data.begin(), data.end())});
        return late();
    }

    TemporaryFolder folder_;
    usb::CaptureFile file_;
    usb::DeviceServer server_{*this};
    std::string answers_;
    std::map<usb::Sequence, bool> reads_;

public:
    usb::Replay replay;
};

std::string letters(std::size_t size) {
    std::string text;
    while (text.size() < size) text += cat(text.size(), ' ');
    return text.substr(0, size);
}

}  // namespace

TEST_CASE("a replay picks its device by the INF's ids, or else the busiest, with or without descriptors") {
    Capture capture;
    capture.has_old_stages = GENERATE(false, true);
    capture.plug_in(1).tell(1, "mine").write("a").read("from one");
    capture.address = 8;
    capture.plug_in(2).write("a").read(letters(900));
    capture.address = 9;
    capture.write("a").read("unnamed");

    Player named(capture, {{0x1209, 5}, {0x1209, 1}});
    CHECK(named.replay.device().ids.product == 1);
    CHECK(named.tell(1, "mine").empty());
    CHECK(named.send("a").empty());
    CHECK(named.receive() == "from one");
    CHECK(Player(capture).replay.device().ids.product == 2);
    Player unnamed(capture, {{0x1209, 5}});
    CHECK(unnamed.replay.device().ids.product == 5);
    unnamed.send("a");
    CHECK(unnamed.receive(512) == "unnamed");
}

TEST_CASE("a replay does not depend on how reads and writes were split") {
    const std::string page = letters(1000), table = letters(300);
    Capture capture;
    capture.plug_in(1)
        .write(table.substr(0, 128))
        .write(table.substr(128))
        .read(page.substr(0, 640))
        .read("", 0xC0010000);
    capture.read(page.substr(640, 64))
        .reset_pipe()
        .read(page.substr(704))
        .read("status")
        .write("next")
        .read("", 0xC0000004);
    Player player(capture);
    const std::size_t step = GENERATE(64, 192, 960, 4096);
    for (std::size_t at = 0; at < table.size(); at += step) player.send(table.substr(at, step));
    std::string received;
    while (received.size() < page.size()) received += player.receive(step);
    CHECK(received == page);
    CHECK(player.receive(step) == "status");
    CHECK(player.receive() == "waits");
    player.send("next");
    CHECK(player.late() == "-32");
}

TEST_CASE("a replay copes with a poll that comes more or less often, in each of its forms") {
    const int form = GENERATE(0, 1, 2);
    const int polls = GENERATE(1, 2, 3, 7);
    Capture capture;
    capture.plug_in(1).write("scan");
    for (const char* status : {"1", "2", "3"}) {
        if (form == 2) capture.tell(4, "\x41");
        form == 1 ? capture.write("status?").read(status) : capture.ask(5, status);
    }
    capture.write("data?").read(letters(500));
    Player player(capture);
    player.send("scan");
    for (int poll = 1; poll <= polls; ++poll) {
        if (form == 2) player.tell(4, "\x41");
        if (form == 1) player.send("status?");
        CHECK((form == 1 ? player.receive() : player.ask(5)) == cat(std::min(poll, 3)));
    }
    player.send("data?");
    CHECK(player.receive(512) == letters(500));
}

TEST_CASE("a replay lets a timer's poll come anywhere or never, and holds an event until its time") {
    Capture capture;
    capture.plug_in(1)
        .ask(9, "-")
        .ask(5, "b")
        .ask(9, "-")
        .ask(5, "r")
        .ask(6, "1")
        .ask(6, "2")
        .ask(5, "r")
        .write("go")
        .event("button");
    Player player(capture);
    CHECK(player.receive(8, 0x83) == "waits");
    for (const char* status : {"b", "r", "r"}) CHECK(player.ask(5) == status);
    for (const auto& [request, answer] : {std::pair{6, "1"}, {9, "-"}, {6, "2"}}) CHECK(player.ask(request) == answer);
    CHECK(player.late() == "waits");
    player.send("go");
    CHECK(player.late() == "button");
}

TEST_CASE("a replay fails at the first real divergence, with the packet and the bytes") {
    std::string table = letters(200);
    Capture capture;
    capture.plug_in(1).tell(1, "ab").ask(5, "x").ask(5, "x").tell(1, "ab").write(table).write("end", 0xC0000004);
    Player player(capture);
    const auto failure = [](const auto& step) { return std::string(error_of(step).what()); };
    CHECK(failure([&] { player.tell(1, "ac"); }) ==
          "the driver departs from the recording at packet 5: expected control OUT [40 01 00 00 00 00 02 00] 61 62, "
          "sent control OUT [40 01 00 00 00 00 02 00] 61 63");
    player.tell(1, "ab");
    CHECK_THAT(failure([&] { player.send(table); }), has("packet 11: expected control OUT"));
    player.tell(1, "ab");
    CHECK_THAT(failure([&] { player.send(table.substr(0, 10)); }), has("packet 13"));
    CHECK_THAT(failure([&] { player.send(std::string(table).replace(100, 1, "\xff")); }),
               has("packet 13, from byte 92") && has(" ff "));
    player.send(table);
    CHECK(player.receive() == "waits");
    REQUIRE(player.replay.is_starving());
    CHECK_THAT(failure([&] { player.replay.feed_starving_read(); }),
               has("expected bulk OUT 0x02 65 6e 64, but the driver waits"));
    CHECK(player.send("end") == "-32");
    CHECK_THAT(failure([&] { player.send("more"); }), has("the recording has ended"));
}

}  // namespace wia::test
