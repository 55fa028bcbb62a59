#include "unix_socket.hpp"

#include <poll.h>

#include <wia/error.hpp>
#include <wia/text.hpp>

namespace wia {

sockaddr_un socket_address(const std::filesystem::path& path) {
    sockaddr_un address{.sun_family = AF_UNIX};
    if (path.native().size() >= sizeof address.sun_path)
        throw Error::usage(
            cat("the socket path ", path.native(), " is longer than ", sizeof address.sun_path - 1, " bytes"));
    path.native().copy(address.sun_path, path.native().size());
    return address;
}

Descriptor connect_socket(const std::filesystem::path& path) {
    const sockaddr_un address = socket_address(path);
    Descriptor connection(socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0));
    if (connection &&
        TEMP_FAILURE_RETRY(connect(connection.get(), reinterpret_cast<const sockaddr*>(&address), sizeof address)) == 0)
        return connection;
    return {};
}

std::pair<Descriptor, Descriptor> socket_pair() {
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0)
        throw Error::from_errno("cannot create a socket");
    return {Descriptor(ends[0]), Descriptor(ends[1])};
}

ssize_t read_when_ready(int socket, std::span<char> buffer) {
    pollfd source{socket, POLLIN, 0};
    TEMP_FAILURE_RETRY(poll(&source, 1, -1));
    return TEMP_FAILURE_RETRY(read(socket, buffer.data(), buffer.size()));
}

uid_t peer_user(const Descriptor& socket) {
    ucred peer{};
    socklen_t size = sizeof peer;
    return getsockopt(socket.get(), SOL_SOCKET, SO_PEERCRED, &peer, &size) == 0 ? peer.uid : static_cast<uid_t>(-1);
}

}  // namespace wia
