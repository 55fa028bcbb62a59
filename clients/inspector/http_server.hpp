#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <variant>

namespace wia::inspector {

struct HttpRequest {
    std::string path;                   // After the token and its slash.
    std::optional<std::string> posted;  // Nothing for a GET.
};

struct HttpAnswer {
    enum class Status { ok = 200, bad_request = 400, forbidden = 403, not_found = 404 };

    std::variant<std::string, std::filesystem::path> body;
    std::string type = "text/plain; charset=utf-8";
    Status status = Status::ok;
};

// Listens on 127.0.0.1. Other users of the machine and other pages in the browser can reach that too, so a request gets
// to the handler only with a random token at the start of its path, and with this server as its Host and Origin.
class HttpServer {
public:
    // Called on a thread for each request.
    using Handler = std::function<HttpAnswer(const HttpRequest&)>;

    HttpServer(std::uint16_t port, Handler handler);
    // Waits for the handlers that are running.
    ~HttpServer();

    std::string address() const;

private:
    class Listener;
    std::unique_ptr<Listener> listener_;
};

}  // namespace wia::inspector
