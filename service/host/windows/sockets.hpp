#pragma once

namespace wia {

// Windows names a socket's peer until the socket is closed, and Wine 8 only while the connection lasts. This has effect
// if Winsock is loaded.
void remember_socket_peers();

}  // namespace wia
