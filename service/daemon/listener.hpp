#pragma once

#include <filesystem>
#include <optional>

#include "event_loop.hpp"

namespace wia {

// The daemon's Unix socket, which only its own user can reach. The file goes with this object.
class Listener {
public:
    // Throws if another daemon listens there. A socket that a dead one left is replaced.
    Listener(EventLoop& loop, std::filesystem::path path, std::function<void(Descriptor)> on_client);
    Listener(const Listener&) = delete;
    Listener& operator=(const Listener&) = delete;
    ~Listener();

    const std::filesystem::path& path() const { return path_; }

private:
    void await_client();
    void accept_client();

    std::filesystem::path path_;
    std::function<void(Descriptor)> on_client_;
    WatchedDescriptor socket_;
    Descriptor spare_;  // Given up for a moment to turn a client away when descriptors have run out.
    Timer retry_;
};

// Tells a client why it is not served, and hangs up.
void turn_away(Descriptor socket, const std::string& line);

}  // namespace wia
