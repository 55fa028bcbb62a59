#include "sockets.hpp"

#include <winsock2.h>

#include <cstring>
#include <map>
#include <mutex>
#include <string>

#include "redirect.hpp"

namespace wia {
namespace {

std::mutex peers_mutex;
std::map<SOCKET, std::string> peers;

int WSAAPI name_peer(SOCKET socket, sockaddr* address, int* size) {
    if (original<name_peer>(socket, address, size) == 0) return 0;
    const std::lock_guard lock(peers_mutex);
    const auto known = peers.find(socket);
    if (GetLastError() != WSAENOTCONN || known == peers.end() || !address || !size || *size < std::ssize(known->second))
        return SOCKET_ERROR;
    *size = static_cast<int>(known->second.copy(reinterpret_cast<char*>(address), known->second.size()));
    return 0;
}

void remember_peer(SOCKET socket) {
    const DWORD error = GetLastError();
    sockaddr_storage address{};
    int size = sizeof address;
    if (original<name_peer>(socket, reinterpret_cast<sockaddr*>(&address), &size) == 0) {
        const std::lock_guard lock(peers_mutex);
        peers[socket].assign(reinterpret_cast<const char*>(&address), size);
    }
    SetLastError(error);
}

int WSAAPI connect_socket(SOCKET socket, const sockaddr* address, int size) {
    const int result = original<connect_socket>(socket, address, size);
    remember_peer(socket);
    return result;
}

int WSAAPI shut_socket(SOCKET socket, int how) {
    remember_peer(socket);
    return original<shut_socket>(socket, how);
}

int WSAAPI close_socket(SOCKET socket) {
    {
        const std::lock_guard lock(peers_mutex);
        peers.erase(socket);
    }
    return original<close_socket>(socket);
}

}  // namespace

void remember_socket_peers() {
    const HMODULE winsock = GetModuleHandleW(L"ws2_32.dll");
    if (winsock && redirect<name_peer>(winsock, "getpeername") && redirect<close_socket>(winsock, "closesocket")) {
        redirect<connect_socket>(winsock, "connect");
        redirect<shut_socket>(winsock, "shutdown");
    }
}

}  // namespace wia
