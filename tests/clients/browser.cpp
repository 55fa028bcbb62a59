#include "browser.hpp"

#include <fcntl.h>
#include <sys/wait.h>

#include "unix_socket.hpp"

namespace wia::test {

Browser::Browser(const std::string& address) {
    auto [ours, theirs] = socket_pair();
    pipe_ = std::move(ours);
    const Descriptor nothing(open("/dev/null", O_RDWR | O_CLOEXEC));
    process_ =
        start_process({.arguments = chromium(profile_.path()) + Words{"--remote-debugging-pipe"},
                       .descriptors = {{1, nothing.get()}, {2, nothing.get()}, {3, theirs.get()}, {4, theirs.get()}},
                       .own_process_group = true,
                       .dies_with_parent = true});
    theirs = Descriptor();
    const Json target = call("Target.createTarget", {{"url", "about:blank"}}).at("targetId");
    session_ = call("Target.attachToTarget", {{"targetId", target}, {"flatten", true}}).at("sessionId");
    for (const char* domain : {"Log", "Page", "Runtime"}) call(cat(domain, ".enable"), Json::object());
    call("Emulation.setDeviceMetricsOverride",
         {{"width", 1366}, {"height", 700}, {"deviceScaleFactor", 1}, {"mobile", false}});
    call("Emulation.setFocusEmulationEnabled", {{"enabled", true}});
    visit(address);
}

void Browser::visit(const std::string& address) { call("Page.navigate", {{"url", address}}); }

Browser::~Browser() {
    kill(-process_, SIGKILL);
    waitpid(process_, nullptr, 0);
}

Json Browser::call(const std::string& method, const Json& params) {
    Json request = {{"id", ++requests_}, {"method", method}, {"params", params}};
    if (!session_.empty()) request["sessionId"] = session_;
    REQUIRE(write_all(pipe_.get(), dump(request) + '\0'));
    for (;;) {
        for (char bytes[65536]; unread_.find('\0') == std::string::npos;) {
            const ssize_t count = read_when_ready(pipe_.get(), bytes);
            if (count <= 0) FAIL("Chromium has ended");
            unread_.append(bytes, static_cast<std::size_t>(count));
        }
        const Json message = Json::parse(unread_.c_str());
        unread_.erase(0, unread_.find('\0') + 1);
        const std::string event = message.value("method", "");
        if (event == "Runtime.exceptionThrown" ||
            (event == "Log.entryAdded" && message["params"]["entry"]["level"] == "error"))
            complaints_.push_back(dump(message["params"]));
        if (message.value("id", 0) != requests_) continue;
        if (message.contains("error")) FAIL(method << ": " << dump(message["error"]));
        return message.at("result");
    }
}

Json Browser::value_of(const std::string& expression) {
    const Json answer = call("Runtime.evaluate", {{"expression", cat(R"((($, texts) => ()", expression, R"())(
        one => document.querySelector(one), all => [...document.querySelectorAll(all)].map(one => one.textContent).join("|")))")},
                                                  {"returnByValue", true},
                                                  {"awaitPromise", true}});
    if (answer.contains("exceptionDetails")) FAIL(expression << ": " << dump(answer["exceptionDetails"]));
    return answer.at("result").value("value", Json());
}

std::string Browser::text(const std::string& selector) { return value_of(cat("texts(", dump(selector), ')')); }

void Browser::await(const std::string& condition) {
    if (!eventually([&] { return value_of(cat("!!(", condition, ')')) == true; }))
        FAIL("never true: " << condition << '\n'
                            << text("#banner-text, .remark, .title") << '\n'
                            << join(complaints_, "\n"));
}

void Browser::await_text(const std::string& selector, const std::string& part) {
    await(cat("texts(", dump(selector), ").includes(", dump(part), ')'));
}

void Browser::drag(const std::string& selector, Point from, Point to) {
    const std::string element = cat("$(", dump(selector), ')');
    await(cat(element, "?.checkVisibility() && !", element, ".disabled"));
    const Json box = value_of(
        cat(element, R"(.scrollIntoView({block: "nearest"}) && 0 || )", element, ".getBoundingClientRect().toJSON()"));
    for (const auto& [type, at] : {std::pair{"mousePressed", from}, {"mouseMoved", to}, {"mouseReleased", to}}) {
        call("Input.dispatchMouseEvent", {{"type", type},
                                          {"button", "left"},
                                          {"clickCount", 1},
                                          {"x", box["x"].get<double>() + at.x * box["width"].get<double>()},
                                          {"y", box["y"].get<double>() + at.y * box["height"].get<double>()}});
    }
}

void Browser::press(const std::string& key) {
    const std::map<std::string, int> codes{{"Tab", 9},      {"Enter", 13},      {"Escape", 27},
                                           {"End", 35},     {"Home", 36},       {"ArrowLeft", 37},
                                           {"ArrowUp", 38}, {"ArrowRight", 39}, {"ArrowDown", 40}};
    const std::string name = split(key, '+').back();
    for (const char* type : {"keyDown", "keyUp"}) {
        call("Input.dispatchKeyEvent", {{"type", type},
                                        {"key", name},
                                        {"windowsVirtualKeyCode", codes.at(name)},
                                        {"modifiers", name == key ? 0 : 8},
                                        {"text", name == "Enter" ? "\r" : ""}});
    }
}

void Browser::type(const std::string& selector, const std::string& text) {
    click(selector);
    value_of("document.activeElement.select()");
    call("Input.insertText", {{"text", text}});
    press("Enter");
}

void Browser::prefer(const std::string& color_scheme) {
    call("Emulation.setEmulatedMedia", {{"features", {{{"name", "prefers-color-scheme"}, {"value", color_scheme}}}}});
}

void Browser::save_to(const std::string& folder) {
    call("Browser.setDownloadBehavior", {{"behavior", "allow"}, {"downloadPath", folder}});
}

}  // namespace wia::test
