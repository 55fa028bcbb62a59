#include "event_loop.hpp"

#include <sys/wait.h>

#include <boost/asio/io_context.hpp>
#include <boost/asio/posix/stream_descriptor.hpp>
#include <boost/asio/post.hpp>
#include <boost/asio/signal_set.hpp>
#include <boost/asio/steady_timer.hpp>
#include <map>

namespace wia {

namespace asio = boost::asio;
using ErrorCode = boost::system::error_code;

struct EventLoop::State {
    asio::io_context context{1};
    asio::signal_set signals{context, SIGCHLD};
    std::function<void()> on_termination;
    std::map<pid_t, std::function<void(int)>> children;

    void await_signal() {
        signals.async_wait([this](const ErrorCode& error, int number) {
            if (error) return;
            if (number == SIGCHLD)
                reap();
            else
                on_termination();
            await_signal();
        });
    }

    // A child that has not been reaped keeps its id, so its group cannot be somebody else's yet.
    void reap() {
        for (siginfo_t info{}; waitid(P_ALL, 0, &info, WEXITED | WNOHANG | WNOWAIT) == 0 && info.si_pid != 0;
             info = {}) {
            const auto child = children.extract(info.si_pid);
            if (child) kill(-info.si_pid, SIGKILL);
            int status = 0;
            waitpid(info.si_pid, &status, 0);
            if (child && child.mapped()) child.mapped()(status);
        }
    }
};

EventLoop::EventLoop() : state_(std::make_unique<State>()) { state_->await_signal(); }
EventLoop::~EventLoop() = default;

void EventLoop::run() { state_->context.run(); }
void EventLoop::stop() { state_->context.stop(); }
void EventLoop::post(std::function<void()> work) { asio::post(state_->context, std::move(work)); }
void EventLoop::on_child_exit(pid_t child, std::function<void(int)> handler) {
    state_->children[child] = std::move(handler);
}

void EventLoop::on_termination(std::function<void()> handler) {
    state_->on_termination = std::move(handler);
    for (const int number : {SIGTERM, SIGINT, SIGHUP}) state_->signals.add(number);
}

struct Timer::State {
    explicit State(asio::io_context& context) : timer(context) {}

    asio::steady_timer timer;
    std::uint64_t starts = 0;
    bool running = false;
};

Timer::Timer(EventLoop& loop) : state_(std::make_shared<State>(loop.state_->context)) {}
Timer::~Timer() = default;

bool Timer::running() const { return state_->running; }

void Timer::cancel() {
    ++state_->starts;
    state_->running = false;
}

void Timer::start(std::chrono::milliseconds delay, std::function<void()> handler) {
    state_->running = true;
    state_->timer.expires_after(delay);
    state_->timer.async_wait(
        [weak = std::weak_ptr(state_), start = ++state_->starts, handler = std::move(handler)](const ErrorCode&) {
            if (weak.expired() || weak.lock()->starts != start) return;
            weak.lock()->running = false;
            handler();
        });
}

struct WatchedDescriptor::State : std::enable_shared_from_this<State> {
    State(asio::io_context& context, int number) : descriptor(context, number) { descriptor.non_blocking(true); }

    void wait(asio::posix::descriptor_base::wait_type readiness, std::function<void()> handler) {
        descriptor.async_wait(readiness, [weak = weak_from_this(), handler = std::move(handler)](const ErrorCode&) {
            if (!weak.expired()) handler();
        });
    }

    asio::posix::stream_descriptor descriptor;
};

WatchedDescriptor::WatchedDescriptor(EventLoop& loop, Descriptor descriptor)
    : state_(std::make_shared<State>(loop.state_->context, descriptor.release())) {}
WatchedDescriptor::~WatchedDescriptor() = default;

int WatchedDescriptor::get() const { return state_->descriptor.native_handle(); }
void WatchedDescriptor::when_readable(std::function<void()> handler) {
    state_->wait(asio::posix::descriptor_base::wait_read, std::move(handler));
}
void WatchedDescriptor::when_writable(std::function<void()> handler) {
    state_->wait(asio::posix::descriptor_base::wait_write, std::move(handler));
}

}  // namespace wia
