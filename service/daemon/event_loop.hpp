// The daemon's one thread. This is all that it sees of Boost.Asio. No handler runs after its owner is destroyed.
#pragma once

#include <chrono>
#include <functional>
#include <memory>

#include <wia/descriptor.hpp>

namespace wia {

class EventLoop {
public:
    EventLoop();
    ~EventLoop();

    void run();
    void stop();
    void post(std::function<void()> work);
    // For SIGTERM, SIGINT and SIGHUP.
    void on_termination(std::function<void()> handler);
    // Ends what is left of the child's process group, reaps it, and passes on the status from waitpid.
    void on_child_exit(pid_t child, std::function<void(int status)> handler);

private:
    friend class Timer;
    friend class WatchedDescriptor;
    struct State;
    std::unique_ptr<State> state_;
};

class Timer {
public:
    explicit Timer(EventLoop& loop);
    ~Timer();

    // Replaces an earlier start.
    void start(std::chrono::milliseconds delay, std::function<void()> handler);
    void cancel();
    bool running() const;

private:
    struct State;
    std::shared_ptr<State> state_;
};

// Owns a descriptor, and makes it non-blocking. Each wait calls its handler once.
class WatchedDescriptor {
public:
    WatchedDescriptor(EventLoop& loop, Descriptor descriptor);
    ~WatchedDescriptor();

    int get() const;
    void when_readable(std::function<void()> handler);
    void when_writable(std::function<void()> handler);

private:
    struct State;
    std::shared_ptr<State> state_;
};

}  // namespace wia
