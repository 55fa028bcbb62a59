#include "raw_client.hpp"

#include "unix_socket.hpp"

namespace wia::test {

RawClient::RawClient(const Daemon& daemon) : socket_(connect_socket(daemon.socket())) {}

Json RawClient::receive() {
    for (;;) {
        if (const auto line = input_.next()) return Json::parse(*line);
        const std::span<char> space = input_.space();
        const ssize_t count = read(socket_.get(), space.data(), space.size());
        if (count <= 0) return nullptr;
        input_.commit(static_cast<std::size_t>(count));
    }
}

Json RawClient::answer() {
    Json message = receive();
    while (!message.is_null() && !message.contains("id")) message = receive();
    return message;
}

Json RawClient::open() {
    call("hello", {{"version", 1}});
    Json flatbed = {{"connection", call("open").at("result").at("connection")}};
    flatbed["item"] = call("tree", flatbed).at("result").at(1).at("item");
    return flatbed;
}

void RawClient::transfer_until(const Json& flatbed, std::string_view kind) {
    request("download", flatbed);
    for (Json message = receive(); message.at("params").value("kind", "") != kind; message = receive()) {
        if (message["params"].value("reply", false))
            send(notification_line("transfer.reply", {{"connection", flatbed["connection"]}, {"result", 0}}));
    }
}

std::size_t descriptors_of(pid_t process) {
    return static_cast<std::size_t>(
        std::distance(std::filesystem::directory_iterator(cat("/proc/", process, "/fd")), {}));
}

bool scans_correctly(const Item& flatbed, std::uint8_t grey) {
    flatbed.set(WIA_IPS_BRIGHTNESS, grey);
    const Scanned scanned = scan_all(flatbed);
    const std::vector<Image> pages = scanned.images();
    return scanned.result == S_OK && pages.size() == 1 &&
           pages[0].rows == Bytes(std::size_t{unruly::page_width} * pages[0].info.height, grey);
}

}  // namespace wia::test
