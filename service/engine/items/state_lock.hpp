#pragma once

#include <functional>

namespace wia {

// Guards all item trees and property stores, since a driver may call helpers from any thread. It may be nested, and
// is never held while driver code runs.
class StateLock {
public:
    StateLock();
    StateLock(const StateLock&) = delete;
    StateLock& operator=(const StateLock&) = delete;
    ~StateLock();

    // Runs work that calls the driver as soon as this thread has let go of the lock, which it must hold now.
    static void defer(std::function<void()> work);
};

}  // namespace wia
