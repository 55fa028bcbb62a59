#pragma once

#include <sys/socket.h>
#include <sys/un.h>

#include <filesystem>

#include <wia/descriptor.hpp>

namespace wia {

// Throws an Error if the path is too long for a socket.
sockaddr_un socket_address(const std::filesystem::path& path);
// Empty, with errno set, if nothing listens there.
Descriptor connect_socket(const std::filesystem::path& path);
std::pair<Descriptor, Descriptor> socket_pair();
// The user at the other end.
uid_t peer_user(const Descriptor& socket);

}  // namespace wia
