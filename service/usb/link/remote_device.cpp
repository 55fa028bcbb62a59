#include <netdb.h>
#include <netinet/in.h>
#include <netinet/tcp.h>

#include <memory>
#include <thread>

#include <wia/error.hpp>
#include <wia/text.hpp>

#include "device_server.hpp"
#include "links.hpp"

namespace wia::usb {
namespace {

constexpr timeval longest_silence{5, 0};
// A server takes a moment to get its device back from the last host.
constexpr int most_tries = 10;
constexpr std::chrono::milliseconds between_tries{50};

void set_timeouts(int socket, const timeval& time) {
    for (const int option : {SO_SNDTIMEO, SO_RCVTIMEO}) setsockopt(socket, SOL_SOCKET, option, &time, sizeof time);
}

Descriptor connect_to(const std::string& host, const std::string& port) {
    const addrinfo hints{.ai_socktype = SOCK_STREAM};
    addrinfo* found = nullptr;
    if (const int error = getaddrinfo(host.c_str(), port.c_str(), &hints, &found))
        throw Error::usage(cat("cannot find ", host, ": ", gai_strerror(error)));
    const std::unique_ptr<addrinfo, void (*)(addrinfo*)> addresses(found, freeaddrinfo);
    int cause = 0;
    for (const addrinfo* address = found; address; address = address->ai_next) {
        Descriptor connection(socket(address->ai_family, SOCK_STREAM | SOCK_CLOEXEC, 0));
        const int on = 1;
        setsockopt(connection.get(), IPPROTO_TCP, TCP_NODELAY, &on, sizeof on);
        setsockopt(connection.get(), SOL_SOCKET, SO_KEEPALIVE, &on, sizeof on);
        set_timeouts(connection.get(), longest_silence);
        if (connection && connect(connection.get(), address->ai_addr, address->ai_addrlen) == 0) return connection;
        cause = errno == EINPROGRESS ? ETIMEDOUT : errno;
    }
    errno = cause;
    throw Error::from_errno(cat("cannot reach a USB/IP server at ", host, " on port ", port));
}

// When either direction ends, so does the other.
void relay(int from, int to) {
    std::string buffer(std::size_t{256} << 10, '\0');
    for (ssize_t count = 0; (count = TEMP_FAILURE_RETRY(read(from, buffer.data(), buffer.size()))) > 0;) {
        if (!write_all(to, {buffer.data(), static_cast<std::size_t>(count)})) break;
    }
    shutdown(to, SHUT_RD);
}

}  // namespace

void serve_remote_device(SocketStream& client, const std::string& host, const std::string& port,
                         const std::string& bus_id) {
    for (int tries = 1;; ++tries) {
        SocketStream server(connect_to(host, port));
        const auto answer = import_device(server, bus_id);
        if (!answer) throw Error(E_FAIL, "the server did not answer the request for its device");
        if (const auto* refusal = std::get_if<ImportRefusal>(&*answer)) {
            if (tries == most_tries)
                throw Error(E_FAIL,
                            refusal->code == ImportRefusal::busy
                                ? cat("the device ", bus_id, " is busy: another client has it")
                                : cat("the server refuses ", bus_id, ", which is busy or not exported; `usbip list -r ",
                                      host, "` lists its devices"));
            std::this_thread::sleep_for(between_tries);
            continue;
        }
        set_timeouts(server.descriptor(), {});
        DeviceServer(client).offer(std::get<Exported>(*answer));
        const std::jthread outward(relay, client.descriptor(), server.descriptor());
        return relay(server.descriptor(), client.descriptor());
    }
}

}  // namespace wia::usb
