#pragma once

#include <deque>
#include <string>

#include "event_loop.hpp"
#include "line_buffer.hpp"

namespace wia {

// Lines in and out of a socket or pipe, without ever blocking. A handler must not destroy the channel.
class LineChannel {
public:
    struct Handlers {
        std::function<void(std::string_view line)> line;
        // Gets the start of a line that is too long. The rest of it is thrown away.
        std::function<void(std::string_view start)> overlong;
        std::function<void()> closed;
        // Optional. A backlog has been written.
        std::function<void()> drained;
    };

    LineChannel(EventLoop& loop, Descriptor descriptor, std::size_t longest_line, Handlers handlers);

    void send(std::string line);
    // Bytes that the peer has yet to take.
    std::size_t backlog() const { return backlog_; }
    // Reads no more until the backlog has been written.
    void pause_until_drained() { paused_ = backlog_ > 0; }
    // Hands over what has arrived, including a last line without an end. For when the peer is known to be gone.
    void read_remainder();

private:
    void await_input();
    // False if nothing came.
    bool read_some();
    void deliver();
    void write_some();

    WatchedDescriptor descriptor_;
    std::size_t longest_line_;
    Handlers handlers_;
    LineBuffer input_;
    bool skipping_ = false;
    bool awaiting_input_ = false;
    bool paused_ = false;
    bool closed_ = false;
    std::deque<std::string> output_;
    std::size_t written_ = 0;  // Of the first line in the output.
    std::size_t backlog_ = 0;
};

}  // namespace wia
