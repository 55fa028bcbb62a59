// How the client library reaches a daemon from under Wine.
#include "linux_calls.hpp"
#include "session.hpp"
#include "wine_path.hpp"

namespace wia {
namespace {

using windows::linux_call;
using windows::LinuxCall;

class WineWire final : public Wire {
public:
    explicit WineWire(const std::string& path) {
        constexpr int socket_level = 1, peer_credentials = 17;
        struct {
            std::uint16_t family = unix_family;
            char path[108] = {};
        } address;
        struct {
            std::uint32_t process, user, group;
        } peer{};
        std::uint32_t peer_size = sizeof peer;
        path.copy(address.path, sizeof address.path - 1);
        if (linux_call(LinuxCall::connect, socket_.number, &address, sizeof address) < 0)
            throw Error(WIA_ERROR_OFFLINE, "cannot reach a daemon at " + path);
        if (linux_call(LinuxCall::getsockopt, socket_.number, socket_level, peer_credentials, &peer, &peer_size) < 0 ||
            peer.user != linux_call(LinuxCall::geteuid))
            throw Error::usage(cat("the daemon at ", path, " belongs to another user"), E_ACCESSDENIED);
    }

    std::string local_path(const std::string& path) const override { return wine_path(path); }

    void send(std::string_view bytes) override {
        constexpr int no_signal = 0x4000;
        while (!bytes.empty()) {
            const auto count = linux_call(LinuxCall::sendto, socket_.number, bytes.data(), bytes.size(), no_signal);
            if (count < 0) return;
            bytes.remove_prefix(count);
        }
    }

    std::size_t receive(std::span<char> buffer) override {
        return std::max<std::int64_t>(linux_call(LinuxCall::read, socket_.number, buffer.data(), buffer.size()), 0);
    }

    Readiness wait(int milliseconds) override {
        constexpr std::int16_t readable = 1;
        struct {
            std::int32_t descriptor;
            std::int16_t wanted = readable, found = 0;
        } sources[] = {{interrupts_.number}, {socket_.number}};
        linux_call(LinuxCall::poll, sources, std::size(sources), milliseconds);
        return {sources[0].found != 0, sources[1].found != 0};
    }

    void interrupt() const override {
        const std::uint64_t count = 1;
        linux_call(LinuxCall::write, interrupts_.number, &count, sizeof count);
    }

    bool take_interrupt() const override {
        std::uint64_t count = 0;
        return linux_call(LinuxCall::read, interrupts_.number, &count, sizeof count) > 0;
    }

    void hang_up() const override {
        constexpr int both_ways = 2;
        linux_call(LinuxCall::shutdown, socket_.number, both_ways);
    }

private:
    static constexpr int unix_family = 1, stream = 1, nonblocking = 04000, close_on_exec = 02000000;

    struct OwnedDescriptor {
        explicit OwnedDescriptor(std::int64_t made) : number(static_cast<std::int32_t>(made)) {}
        OwnedDescriptor(const OwnedDescriptor&) = delete;
        ~OwnedDescriptor() { linux_call(LinuxCall::close, number); }

        std::int32_t number;
    };

    OwnedDescriptor socket_{linux_call(LinuxCall::socket, unix_family, stream | close_on_exec)};
    OwnedDescriptor interrupts_{linux_call(LinuxCall::eventfd2, 0, nonblocking | close_on_exec)};
};

}  // namespace

Service Service::connect(const std::filesystem::path& socket) {
    return Service(std::make_shared<Session>(std::make_unique<WineWire>(to_utf8(socket.native()))));
}

}  // namespace wia
