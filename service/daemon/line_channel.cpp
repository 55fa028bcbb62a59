#include "line_channel.hpp"

#include <sys/socket.h>

namespace wia {

LineChannel::LineChannel(EventLoop& loop, Descriptor descriptor, std::size_t longest_line, Handlers handlers)
    : descriptor_(loop, std::move(descriptor)), longest_line_(longest_line), handlers_(std::move(handlers)) {
    await_input();
}

// One read per turn of the loop, so that a peer which floods cannot starve the others.
void LineChannel::await_input() {
    if (closed_ || paused_ || std::exchange(awaiting_input_, true)) return;
    descriptor_.when_readable([this] {
        awaiting_input_ = false;
        if (!paused_) read_some();
        await_input();
    });
}

bool LineChannel::read_some() {
    if (closed_) return false;
    const std::span<char> space = input_.space();
    const ssize_t count = TEMP_FAILURE_RETRY(read(descriptor_.get(), space.data(), space.size()));
    if (count > 0) {
        input_.commit(static_cast<std::size_t>(count));
        deliver();
    } else if (count == 0 || errno != EAGAIN) {
        closed_ = true;
        handlers_.closed();
    }
    return count > 0;
}

void LineChannel::deliver() {
    while (!paused_) {
        const auto line = input_.next();
        if (!line) break;
        if (std::exchange(skipping_, false)) continue;
        if (line->size() > longest_line_)
            handlers_.overlong(line->substr(0, longest_line_));
        else
            handlers_.line(*line);
    }
    if (paused_ || input_.unfinished().size() <= longest_line_) return;
    if (!std::exchange(skipping_, true)) handlers_.overlong(input_.unfinished().substr(0, longest_line_));
    input_ = {};
}

void LineChannel::read_remainder() {
    // Bounded, because a process that the peer started may still be writing.
    for (int reads = 0; reads < 1024 && read_some(); ++reads) continue;
    if (!skipping_ && !input_.unfinished().empty()) handlers_.line(input_.unfinished());
    input_ = {};
}

void LineChannel::send(std::string line) {
    backlog_ += line.size();
    output_.push_back(std::move(line));
    if (output_.size() == 1) write_some();
}

void LineChannel::write_some() {
    while (!output_.empty()) {
        const std::string_view rest = std::string_view(output_.front()).substr(written_);
        const ssize_t count = TEMP_FAILURE_RETRY(::send(descriptor_.get(), rest.data(), rest.size(), MSG_NOSIGNAL));
        if (count < 0 && errno == EAGAIN) {
            return descriptor_.when_writable([this] {
                write_some();
                if (backlog_ > 0) return;
                if (std::exchange(paused_, false)) deliver();
                await_input();
                if (handlers_.drained) handlers_.drained();
            });
        }
        // After any other failure the line is dropped, and reading finds that the peer has gone.
        const std::size_t done = count < 0 ? rest.size() : static_cast<std::size_t>(count);
        backlog_ -= done;
        written_ = done == rest.size() ? 0 : written_ + done;
        if (done == rest.size()) output_.pop_front();
    }
}

}  // namespace wia
