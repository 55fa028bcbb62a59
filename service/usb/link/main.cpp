// wia-usb, which the daemon starts with a socket as standard input. It speaks USB/IP there, as a simulator does.
//   wia-usb replay FILE [VID:PID]...
//   wia-usb remote HOST PORT BUSID
//   wia-usb local VID:PID
#include <fcntl.h>

#include <csignal>
#include <cstdio>

#include "links.hpp"
#include "replay.hpp"

namespace wia::usb {
namespace {

// Time for another thread of the driver to send what a read is waiting for.
constexpr int starvation_ms = 1000;

void serve_recording(SocketStream& client, const std::string& name, const std::vector<DeviceIds>& wanted) {
    Descriptor descriptor(open(name.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK));
    if (!descriptor) throw Error::from_errno("the file cannot be opened");
    const CaptureFile file(std::move(descriptor));
    DeviceServer server(client);
    Replay replay(file, wanted, server);
    server.offer(replay.device());
    for (pollfd source{client.descriptor(), POLLIN, 0};;) {
        while (replay.is_starving() && poll(&source, 1, starvation_ms) == 0) replay.feed_starving_read();
        const auto request = server.next();
        if (!request) return;
        replay.handle(*request);
    }
}

void serve(const std::vector<std::string>& words) {
    SocketStream client((Descriptor(STDIN_FILENO)));
    std::vector<DeviceIds> ids;
    for (const std::string& word : words) {
        if (const auto parsed = DeviceIds::parse(word)) ids.push_back(*parsed);
    }
    if (words.size() >= 2 && words[0] == "replay") return serve_recording(client, words[1], ids);
    if (words.size() == 4 && words[0] == "remote") return serve_remote_device(client, words[1], words[2], words[3]);
    if (ids.size() == 1 && words[0] == "local") return serve_local_device(client, ids[0]);
    throw Error::usage("wia-usb is started by wiad. To reach a USB device, use: wia --usb LINK");
}

}  // namespace
}  // namespace wia::usb

int main(int count, char** arguments) {
    std::signal(SIGPIPE, SIG_IGN);
    try {
        wia::usb::serve({arguments + 1, arguments + count});
        return 0;
    } catch (const std::exception& error) {
        std::fprintf(stderr, "%s\n", error.what());
        return 1;
    }
}
