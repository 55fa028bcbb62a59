#include "terminal.hpp"

#include <atomic>
#include <algorithm>
#include <cstring>

#include <wia/text.hpp>

#include "messages.hpp"

namespace wia::cli {
namespace {

constexpr std::size_t bar_width = 30;
constexpr std::size_t widest_column = 44;

std::atomic<bool> bar_shown = false;
std::atomic<const Service*> interruptible = nullptr;
std::atomic<bool> was_interrupted = false;

std::atomic<int> open_line = -1;

void close_line(std::string_view text = {}) {
    if (const int stream = open_line.exchange(-1); stream >= 0) write_all(stream, printable(text) + '\n');
}

// What follows starts on a line of its own.
void wipe_bar() {
    close_line();
    if (bar_shown.exchange(false)) write_all(STDERR_FILENO, "\r\033[K");
}

void put(std::string_view text) {
    wipe_bar();
    if (!write_all(STDOUT_FILENO, text)) throw Error::from_errno("cannot write to standard output");
}

std::size_t columns_of(std::string_view text) {
    return static_cast<std::size_t>(
        std::count_if(text.begin(), text.end(), [](char byte) { return (byte & 0xC0) != 0x80; }));
}

// JSON escapes the C0 controls only. Escaping all that is not ASCII keeps the rest from a terminal too.
std::string ascii_json(const Json& json, int indent) {
    return json.dump(indent, ' ', true, Json::error_handler_t::replace);
}

}  // namespace

void print(std::string_view line) { put(printable(line) + '\n'); }

void print_json(const Json& json, int indent) { put(ascii_json(json, indent) + '\n'); }

void print_table(const std::vector<std::vector<std::string>>& rows) {
    std::vector<std::size_t> widths;
    for (const auto& row : rows) {
        widths.resize(std::max(widths.size(), row.size()));
        for (std::size_t i = 0; i < row.size(); ++i) {
            if (const std::size_t width = columns_of(printable(row[i])); width <= widest_column)
                widths[i] = std::max(widths[i], width);
        }
    }
    std::string text;
    for (const auto& row : rows) {
        std::string line;
        for (std::size_t i = 0; i < row.size(); ++i) {
            const std::string cell = printable(row[i]);
            line += cell + std::string(2 + widths[i] - std::min(widths[i], columns_of(cell)), ' ');
        }
        text += line.erase(line.find_last_not_of(' ') + 1) + '\n';
    }
    put(text);
}

std::string shell_word(const std::string& word) {
    const auto plain = [](unsigned char letter) {
        return std::isalnum(letter) != 0 || std::strchr("_-+=./:,@%", letter);
    };
    if (std::all_of(word.begin(), word.end(), plain)) return word;
    return cat('\'', join(split(word, '\''), R"('\'')"), '\'');
}

void tell(std::string_view message) {
    wipe_bar();
    write_all(STDERR_FILENO, cat("wia: ", printable(message), '\n'));
}

void begin_line(Stream stream, std::string_view text) {
    wipe_bar();
    write_all(open_line = static_cast<int>(stream), printable(text));
}

bool line_is_open() { return open_line >= 0; }
void end_line(std::string_view text) { close_line(text); }

ProgressBar::~ProgressBar() { wipe_bar(); }

void ProgressBar::show(std::string_view label, int percent) {
    static const bool on_terminal = isatty(STDERR_FILENO) != 0;
    if (!on_terminal) return;
    close_line();
    const std::size_t filled = bar_width * static_cast<std::size_t>(std::clamp(percent, 0, 100)) / 100;
    bar_shown = write_all(STDERR_FILENO, cat("\r", printable(label), " [", std::string(filled, '#'),
                                             std::string(bar_width - filled, '.'), "] ", percent, "%\033[K"));
}

Interruptible::Interruptible(const Service* service) : service_(service) {
    interruptible = service;
    was_interrupted = false;
    struct sigaction action {};
    action.sa_flags = SA_RESETHAND | SA_RESTART;
    action.sa_handler = [](int) {
        was_interrupted = true;
        if (const Service* running = interruptible) running->interrupt();
    };
    sigaction(SIGINT, &action, &earlier_interrupt_);
    sigaction(SIGTERM, &action, &earlier_termination_);
    // A terminal that closes may send two.
    action.sa_flags = SA_RESTART;
    sigaction(SIGHUP, nullptr, &earlier_hangup_);
    if (earlier_hangup_.sa_handler != SIG_IGN) sigaction(SIGHUP, &action, nullptr);
}

Interruptible::~Interruptible() {
    sigaction(SIGINT, &earlier_interrupt_, nullptr);
    sigaction(SIGTERM, &earlier_termination_, nullptr);
    sigaction(SIGHUP, &earlier_hangup_, nullptr);
    if (service_) service_->clear_interrupt();
}

bool Interruptible::interrupted() { return was_interrupted; }

}  // namespace wia::cli
