// Chromium at a laptop's size, worked through its debugging pipe with a real mouse and keyboard.
#pragma once

#include <wia/descriptor.hpp>

#include "json.hpp"
#include "support.hpp"

namespace wia::test {

// In scripts, $(selector) is the first element and texts(selector) the text of them all.
class Browser {
public:
    struct Point {
        double x = 0.5, y = 0.5;  // In parts of an element.
    };

    explicit Browser(const std::string& address);
    Browser(const Browser&) = delete;
    ~Browser();

    void visit(const std::string& address);
    Json value_of(const std::string& expression);
    std::string text(const std::string& selector);
    // These fail the test if it does not come.
    void await(const std::string& condition);
    void await_text(const std::string& selector, const std::string& part);

    void click(const std::string& selector) { drag(selector, {0.5, 0.5}, {0.5, 0.5}); }
    void drag(const std::string& selector, Point from, Point to);
    // Such as "End", or "Shift+ArrowUp".
    void press(const std::string& key);
    // Replaces the field's text, and presses Enter.
    void type(const std::string& selector, const std::string& text);
    void prefer(const std::string& color_scheme);
    // Has downloads go there.
    void save_to(const std::string& folder);

    // What scripts have thrown, what the page's policy has blocked, and what could not be loaded.
    const Words& complaints() const { return complaints_; }

private:
    Json call(const std::string& method, const Json& params);

    TemporaryFolder profile_;
    Descriptor pipe_;
    pid_t process_ = 0;
    std::string session_, unread_;
    int requests_ = 0;
    Words complaints_;
};

}  // namespace wia::test
