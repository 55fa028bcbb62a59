// A lock with a condition. MinGW's own go through Wine's server, which costs more than a whole transfer.
#pragma once

#include <windows.h>

#include <algorithm>
#include <chrono>
#include <condition_variable>
#include <mutex>

namespace wia::usb {

using Clock = std::chrono::steady_clock;
constexpr Clock::time_point never = Clock::time_point::max();

#ifdef _WIN32

class Mutex {
public:
    void lock() { AcquireSRWLockExclusive(&lock_); }
    void unlock() { ReleaseSRWLockExclusive(&lock_); }

private:
    friend class Condition;
    SRWLOCK lock_ = SRWLOCK_INIT;
};

class Condition {
public:
    void notify() { WakeAllConditionVariable(&condition_); }
    // It may return early.
    void wait(std::unique_lock<Mutex>& lock, Clock::time_point until = never) {
        const auto left = std::chrono::ceil<std::chrono::milliseconds>(until - Clock::now()).count();
        SleepConditionVariableSRW(&condition_, &lock.mutex()->lock_,
                                  static_cast<DWORD>(std::clamp<std::int64_t>(left, 0, INFINITE)), 0);
    }

private:
    CONDITION_VARIABLE condition_ = CONDITION_VARIABLE_INIT;
};

#else

using Mutex = std::mutex;

class Condition {
public:
    void notify() { condition_.notify_all(); }
    // It may return early.
    void wait(std::unique_lock<Mutex>& lock, Clock::time_point until = never) {
        if (until == never)
            condition_.wait(lock);
        else
            condition_.wait_until(lock, until);
    }

private:
    std::condition_variable condition_;
};

#endif

}  // namespace wia::usb
