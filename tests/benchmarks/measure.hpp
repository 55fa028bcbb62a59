#pragma once

#include <algorithm>
#include <chrono>
#include <functional>
#include <vector>

namespace wia::test {

// The median seconds of one call, over `samples` batches of `batch` calls, after one call to warm up.
inline double seconds_of(const std::function<void()>& work, int samples = 5, int batch = 1) {
    work();
    std::vector<double> times;
    for (int sample = 0; sample < samples; ++sample) {
        const auto start = std::chrono::steady_clock::now();
        for (int i = 0; i < batch; ++i) work();
        times.push_back(std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count() / batch);
    }
    std::sort(times.begin(), times.end());
    return times[times.size() / 2];
}

}  // namespace wia::test
