// Joins the server's threads to the one that has the device.
#include "inspector.hpp"

#include <wia/locations.hpp>
#include <wia/text.hpp>

#include "http_server.hpp"
#include "inspection.hpp"

namespace wia::inspector {
namespace {

constexpr std::chrono::milliseconds time_between_looks{50};

// In the order of Action::Kind.
constexpr std::string_view kind_names[] = {"select",  "write",  "area",     "preview", "scan",  "command",
                                           "analyze", "delete", "hardware", "pnp",     "reload"};

using MediaType = std::pair<std::string_view, const char*>;
constexpr MediaType page_types[] = {
    {".html", "text/html; charset=utf-8"}, {".css", "text/css"}, {".js", "text/javascript"}, {".svg", "image/svg+xml"}};
// Whatever else a driver delivers is only to be saved, even if it calls it HTML.
constexpr MediaType scan_types[] = {{".png", "image/png"}};

Action parse_action(const std::string& text) {
    const Json json = Json::parse(text);
    const std::string name = json.at("action");
    const auto* kind = std::ranges::find(kind_names, name);
    if (kind == std::end(kind_names)) throw Error::usage("there is no action " + in_quotes(name));
    return {.kind = static_cast<Action::Kind>(kind - kind_names),
            .item = json.value("item", ""),
            .property = json.value("property", PROPID{0}),
            .value = json.value("value", ""),
            .number = json.value("number", 1),
            .x = {json.value("left", 0.0), json.value("width", 0.0)},
            .y = {json.value("top", 0.0), json.value("height", 0.0)}};
}

HttpAnswer file_in(const std::filesystem::path& folder, const std::string& name, std::span<const MediaType> types) {
    if (name.empty() || name.front() == '.' || name.find('/') != std::string::npos)
        return {.body = std::string("There is no such file.\n"), .status = HttpAnswer::Status::not_found};
    const auto type = std::ranges::find_if(types, [&](const auto& one) { return name.ends_with(one.first); });
    return {folder / name, type == types.end() ? "application/octet-stream" : type->second};
}

class ActionQueue {
public:
    void add(Action action) {
        const std::lock_guard lock(mutex_);
        actions_.push_back(std::move(action));
        added_.notify_one();
    }

    void drop_transfers() {
        const std::lock_guard lock(mutex_);
        std::erase_if(actions_, [](const Action& one) {
            return one.kind == Action::Kind::scan || one.kind == Action::Kind::preview;
        });
    }

    std::optional<Action> take(std::chrono::milliseconds patience) {
        std::unique_lock lock(mutex_);
        if (!added_.wait_for(lock, patience, [&] { return !actions_.empty(); })) return std::nullopt;
        Action action = std::move(actions_.front());
        actions_.pop_front();
        return action;
    }

private:
    std::mutex mutex_;
    std::condition_variable added_;
    std::deque<Action> actions_;
};

}  // namespace

void run_inspector(const Options& options) {
    const std::filesystem::path page = program_folder().parent_path() / "share/wiad/page";
    if (!exists(page / "index.html")) throw Error(E_FAIL, "this installation lacks the inspector, " + page.native());
    Board board;
    ActionQueue queue;
    Inspection inspection(options, board);
    const HttpServer server(options.port, [&](const HttpRequest& request) -> HttpAnswer {
        const std::string& path = request.path;
        if (request.posted && path == "action") return queue.add(parse_action(*request.posted)), HttpAnswer();
        if (request.posted && path == "cancel") return queue.drop_transfers(), inspection.cancel(), HttpAnswer();
        if (path.starts_with("news/"))
            return {board.news(static_cast<std::uint64_t>(parse_integer(path.substr(5)).value_or(0))),
                    "application/json"};
        if (path.starts_with("pages/")) return file_in(inspection.pages_folder(), path.substr(6), scan_types);
        return file_in(page, path.empty() ? "index.html" : path, page_types);
    });
    const auto close = [](Board* open) { open->close(); };
    const std::unique_ptr<Board, decltype(close)> closing(&board);
    options.ready(server.address());
    while (!options.interrupted()) {
        if (const std::optional<Action> action = queue.take(time_between_looks)) inspection.perform(*action);
        inspection.look_around();
    }
}

}  // namespace wia::inspector
