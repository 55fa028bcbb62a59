#include "http_server.hpp"

#include <atomic>
#include <list>
#include <random>
#include <thread>

#include <boost/asio/io_context.hpp>
#include <boost/asio/ip/tcp.hpp>
#include <boost/beast/core/flat_buffer.hpp>
#include <boost/beast/http.hpp>

#include <wia/error.hpp>
#include <wia/text.hpp>

namespace wia::inspector {
namespace {

namespace http = boost::beast::http;
using boost::asio::ip::tcp;
using boost::system::error_code;
using Request = http::request<http::string_body>;

constexpr std::size_t most_visits = 64;
constexpr std::size_t longest_body = 1 << 20;

std::string random_token() {
    std::random_device random;
    std::string token;
    while (token.size() < 32) token += lowercase(hex(random()).substr(2));
    return token;
}

// Its time tells nothing of how much was right.
bool starts_with_secret(std::string_view text, std::string_view secret) {
    if (text.size() < secret.size()) return false;
    int difference = 0;
    for (std::size_t i = 0; i < secret.size(); ++i) difference |= text[i] ^ secret[i];
    return difference == 0;
}

template <class Body>
void send(tcp::socket& socket, const HttpAnswer& answer, typename Body::value_type body) {
    http::response<Body> response(static_cast<http::status>(answer.status), 11, std::move(body));
    response.set(http::field::content_type, answer.type);
    response.set(http::field::cache_control, "no-store");
    response.set("Content-Security-Policy", "default-src 'self'; frame-ancestors 'none'; base-uri 'none'");
    response.set("Referrer-Policy", "same-origin");
    response.set("X-Content-Type-Options", "nosniff");
    response.keep_alive(false);
    response.prepare_payload();
    error_code gone;
    http::write(socket, response, gone);
}

void send(tcp::socket& socket, const HttpAnswer& answer) {
    if (const auto* text = std::get_if<std::string>(&answer.body))
        return send<http::string_body>(socket, answer, *text);
    http::file_body::value_type file;
    error_code absent;
    file.open(std::get<std::filesystem::path>(answer.body).c_str(), boost::beast::file_mode::scan, absent);
    if (absent)
        return send(socket,
                    {std::string("There is no such file.\n"), HttpAnswer().type, HttpAnswer::Status::not_found});
    send<http::file_body>(socket, answer, std::move(file));
}

}  // namespace

class HttpServer::Listener {
public:
    Listener(std::uint16_t port, Handler handler) : handler_(std::move(handler)) {
        try {
            acceptor_ = tcp::acceptor(context_, {boost::asio::ip::address_v4::loopback(), port});
        } catch (const boost::system::system_error& failure) {
            throw Error::usage(cat("cannot listen on 127.0.0.1:", port, ": ", failure.code().message()));
        }
        port_ = acceptor_.local_endpoint().port();
        accepting_ = std::jthread([this](const std::stop_token& stop) {
            while (!stop.stop_requested()) accept();
        });
    }

    ~Listener() {
        accepting_.request_stop();
        shutdown(acceptor_.native_handle(), SHUT_RDWR);
    }

    std::string address() const { return cat("http://127.0.0.1:", port_, prefix_); }

private:
    // One connection, which carries one request.
    struct Visit {
        explicit Visit(tcp::socket accepted) : socket(std::move(accepted)) {}
        ~Visit() { hang_up(); }
        void hang_up() { shutdown(socket.native_handle(), SHUT_RDWR); }

        tcp::socket socket;
        std::atomic<bool> admitted = false, over = false;
        std::jthread thread;
    };

    void accept() {
        error_code failed;
        tcp::socket socket = acceptor_.accept(failed);
        visits_.remove_if([](const Visit& visit) { return visit.over.load(); });
        if (failed) return std::this_thread::sleep_for(std::chrono::milliseconds(10));
        // Connections that say nothing must not keep the user out.
        if (visits_.size() >= most_visits) {
            const auto silent = std::ranges::find_if(visits_, [](const Visit& visit) { return !visit.admitted; });
            if (silent == visits_.end()) return;
            visits_.erase(silent);
        }
        Visit& visit = visits_.emplace_back(std::move(socket));
        visit.thread = std::jthread([this, &visit] {
            serve(visit);
            visit.hang_up();
            visit.over = true;
        });
    }

    // Empty for a request that may pass.
    std::string objection_to(const Request& request) const {
        const std::string host(request[http::field::host]), port = port_ == 80 ? "" : cat(':', port_);
        if (request.count(http::field::host) != 1 || (host != "127.0.0.1" + port && host != "localhost" + port))
            return "The inspector answers only as 127.0.0.1 or localhost, with its own port.\n";
        const std::size_t origins = request.count(http::field::origin);
        if (origins > 1 || (origins == 1 && request[http::field::origin] != "http://" + host))
            return "The inspector answers only its own page.\n";
        return starts_with_secret(std::string(request.target()), prefix_)
                   ? ""
                   : "Open the whole address that wia inspect printed, with its token and its last slash.\n";
    }

    HttpAnswer answer(const Request& request) const {
        try {
            const bool posts = request.method() == http::verb::post;
            if (!posts && request.method() != http::verb::get) throw Error::usage("only GET and POST are known");
            const std::string path(request.target().substr(prefix_.size()));
            return handler_({path.substr(0, path.find('?')), posts ? std::optional(request.body()) : std::nullopt});
        } catch (const std::exception& failure) {
            return {.body = cat(failure.what(), '\n'), .status = HttpAnswer::Status::bad_request};
        }
    }

    void serve(Visit& visit) const {
        boost::beast::flat_buffer buffer;
        http::request_parser<http::string_body> parser;
        parser.body_limit(longest_body);
        error_code bad;
        http::read(visit.socket, buffer, parser, bad);
        if (bad) return send(visit.socket, {.body = bad.message() + '\n', .status = HttpAnswer::Status::bad_request});
        if (std::string objection = objection_to(parser.get()); !objection.empty())
            return send(visit.socket, {.body = std::move(objection), .status = HttpAnswer::Status::forbidden});
        visit.admitted = true;
        send(visit.socket, answer(parser.get()));
    }

    Handler handler_;
    std::string prefix_ = cat('/', random_token(), '/');
    boost::asio::io_context context_;
    tcp::acceptor acceptor_{context_};
    std::uint16_t port_ = 0;
    std::list<Visit> visits_;
    std::jthread accepting_;
};

HttpServer::HttpServer(std::uint16_t port, Handler handler)
    : listener_(std::make_unique<Listener>(port, std::move(handler))) {}

HttpServer::~HttpServer() = default;

std::string HttpServer::address() const { return listener_->address(); }

}  // namespace wia::inspector
