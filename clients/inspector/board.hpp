#pragma once

#include <condition_variable>
#include <deque>
#include <map>
#include <mutex>

#include "json.hpp"

namespace wia::inspector {

// All that the page shows, as notices. One replaces the earlier of its kind and id, so a page that opens late, or in a
// second tab, catches up in the same way as it follows. Any thread may call it.
class Board {
public:
    // Of the notices that pass, only so many of the latest are kept.
    enum class Stay { lasting, passing };

    void post(std::string_view kind, std::string_view id, const Json& content, Stay stay = Stay::lasting);
    // {"version": N, "notices": [[kind, content], ...]}, with those after that version. Waits a while for the first.
    std::string news(std::uint64_t version);
    // Ends all waiting.
    void close();

private:
    std::mutex mutex_;
    std::condition_variable changed_;
    std::uint64_t version_ = 0;
    std::map<std::uint64_t, std::string> notices_;
    std::map<std::string, std::uint64_t> versions_;
    std::deque<std::string> passing_;
    bool closed_ = false;
};

}  // namespace wia::inspector
