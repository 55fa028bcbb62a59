#pragma once

#include <set>

#include <wia/records.hpp>

#include "board.hpp"

namespace wia::inspector {

// What was done, each action with the calls and findings that it caused, and the script that repeats it all.
class Journal {
public:
    Journal(Board& board, std::string_view command);

    void begin(std::string title);
    // The calls from here to the end are the inspector's own, and are left out.
    void mute() { muted_ = true; }
    void end();

    // These two do nothing between actions, when a call is the service's polling.
    void add(const CallRecord& call);
    void add_start(const CallRecord& call);
    // Between actions, each of these makes an entry of its own.
    void add(const Finding& finding);
    void add(const Crash& crash);
    void add(const Event& event);
    void note(const std::string& text);
    void fail(const std::string& reason);

    // A line for `wia shell`.
    void repeat_with(const std::vector<std::string>& words);
    void comment(std::string_view text);

private:
    struct Remark {
        std::string kind, text;
        std::vector<std::string> details;
    };
    struct Entry {
        std::string title;
        std::vector<Remark> remarks;
        std::size_t calls = 0, outer_shown = 0, inner_shown = 0;
        std::set<std::uint64_t> running;
        std::chrono::steady_clock::time_point start = std::chrono::steady_clock::now();
    };

    void add(Remark remark, const char* own_title);
    void post(bool running);
    void post(const CallRecord& call, bool running);

    Board& board_;
    std::string script_;
    std::uint64_t entries_ = 0;
    std::uint64_t hosts_ = 0;  // Each counts its calls from 1.
    std::optional<Entry> entry_;
    bool muted_ = false;
};

}  // namespace wia::inspector
