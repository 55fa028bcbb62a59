#pragma once

#include <sys/socket.h>
#include <sys/un.h>

#include <filesystem>
#include <span>

#include <wia/descriptor.hpp>

namespace wia {

// Throws an Error if the path is too long for a socket.
sockaddr_un socket_address(const std::filesystem::path& path);
// Empty, with errno set, if nothing listens there.
Descriptor connect_socket(const std::filesystem::path& path);
std::pair<Descriptor, Descriptor> socket_pair();
// As read. A reader that blocks in read itself is also woken each time that its peer takes what it had sent.
ssize_t read_when_ready(int socket, std::span<char> buffer);
// The user at the other end.
uid_t peer_user(const Descriptor& socket);

}  // namespace wia
