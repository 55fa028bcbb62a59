// What the user sees and types. Control characters in any text are shown as escapes.
#pragma once

#include <csignal>

#include <wia/service.hpp>

#include "json.hpp"

namespace wia::cli {

// One line on standard output.
void print(std::string_view line);
void print_json(const Json& json, int indent = 2);
// In aligned columns.
void print_table(const std::vector<std::vector<std::string>>& rows);
// In quotes, if a shell would need them.
std::string shell_word(const std::string& word);
// One line on standard error.
void tell(std::string_view message);

enum class Stream { output = STDOUT_FILENO, error = STDERR_FILENO };

// A line in two parts. Any other output between them ends it.
void begin_line(Stream stream, std::string_view text);
bool line_is_open();
void end_line(std::string_view text);

// On standard error, if that is a terminal. Any other output wipes it.
class ProgressBar {
public:
    ProgressBar() = default;
    ProgressBar(const ProgressBar&) = delete;
    ProgressBar& operator=(const ProgressBar&) = delete;
    ~ProgressBar();

    static void show(std::string_view label, int percent);
};

// While it lives, the first Ctrl-C or SIGTERM interrupts the service's transfer or wait, and the second quits.
// A hang-up interrupts too, unless it is ignored, as under nohup.
class Interruptible {
public:
    explicit Interruptible(const Service& service) : Interruptible(&service) {}
    // With no service, the caller asks now and then.
    Interruptible() : Interruptible(nullptr) {}
    Interruptible(const Interruptible&) = delete;
    Interruptible& operator=(const Interruptible&) = delete;
    ~Interruptible();

    static bool interrupted();

private:
    explicit Interruptible(const Service* service);

    const Service* service_;
    struct sigaction earlier_interrupt_ {};
    struct sigaction earlier_termination_ {};
    struct sigaction earlier_hangup_ {};
};

}  // namespace wia::cli
