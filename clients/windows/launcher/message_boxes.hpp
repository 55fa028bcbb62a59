#pragma once

#include <windows.h>

#include <map>
#include <set>
#include <string>

namespace wia::windows {

// Without a display a message box would wait for ever.
class MessageBoxes {
public:
    explicit MessageBoxes(HANDLE job) : job_(job) {}

    // Tells the user what those of the job's processes say, and presses their default buttons. A box that keeps
    // coming back, as one that offers to try again would, is declined.
    void answer_all();

private:
    void answer_one(HWND box);

    HANDLE job_;
    std::map<std::string, int> times_;
    std::set<HWND> answered_;
};

}  // namespace wia::windows
