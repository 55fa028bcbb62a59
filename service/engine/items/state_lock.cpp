#include "state_lock.hpp"

#include <mutex>
#include <utility>
#include <vector>

namespace wia {
namespace {

struct State {
    std::recursive_mutex mutex;
    int depth = 0;
    std::vector<std::function<void()>> deferred;
};

// Never destroyed: a driver's threads may outlast main.
State& state() {
    static State& state = *new State;
    return state;
}

}  // namespace

StateLock::StateLock() {
    state().mutex.lock();
    ++state().depth;
}

StateLock::~StateLock() {
    std::vector<std::function<void()>> due;
    if (--state().depth == 0) due.swap(state().deferred);
    state().mutex.unlock();
    for (const auto& work : due) work();
}

void StateLock::defer(std::function<void()> work) { state().deferred.push_back(std::move(work)); }

}  // namespace wia
