// Many commands on one connection: typed with history and completion, or as a script on standard input.
#include <editline/readline.h>

#include <clocale>
#include <cstring>

#include <wia/locations.hpp>
#include <wia/text.hpp>

#include "commands.hpp"
#include "invocation.hpp"
#include "terminal.hpp"
#include "text_file.hpp"

namespace wia::cli {
namespace {

constexpr int history_lines = 1000;

// Nothing at "exit". A line that starts with "try" may fail.
std::optional<ExitStatus> run_line(Invocation& invocation, std::string_view text, bool json, std::string_view place) {
    bool may_fail = false;
    try {
        std::vector<std::string> words = split_words(text);
        may_fail = !words.empty() && words.front() == "try";
        if (may_fail) words.erase(words.begin());
        if (words.empty()) return ExitStatus::success;
        if (words.front() == "exit" || words.front() == "quit") return std::nullopt;
        auto line = parse_command_line(words, Context::shell);
        if (!line) return ExitStatus::success;
        line->json = line->json || json;
        return line->command->run(invocation, *line);
    } catch (const std::exception& failure) {
        const ExitStatus status = report(failure, place);
        return may_fail ? ExitStatus::success : status;
    }
}

ExitStatus run_script(Invocation& invocation, bool json) {
    TextLines lines(STDIN_FILENO);
    const auto place = [&] { return cat("line ", lines.number(), ": "); };
    try {
        while (const auto text = lines.next()) {
            const auto status = run_line(invocation, *text, json, place());
            if (status != ExitStatus::success) return status.value_or(ExitStatus::success);
        }
    } catch (const Error& unreadable) {
        return report(unreadable, place());
    }
    return ExitStatus::success;
}

// What may follow these words: a command, then an item, then its properties.
std::vector<std::string> completions(const Device& device, const std::vector<std::string>& words) {
    std::vector<std::string> choices;
    if (words.empty()) {
        choices = {"help", "exit", "try"};
        for (const Command& command : commands()) {
            if (command.in_shell) choices.emplace_back(command.name);
        }
    } else if (words[0] == "command" && words.size() == 1) {
        for (const Capability& command : device.root().capabilities().commands)
            choices.push_back(guid_name(command.guid));
    } else if (words.size() == 1 || words[0] == "command") {
        choices = item_paths(device.items());
    } else if (words[0] == "get" || words[0] == "set") {
        const Item item = device.item(words[1]);
        for (const PropertyInfo& info : item.describe()) {
            const auto* standard = standard_property(info.id, item.level());
            if (words[0] == "get" || info.writable())
                choices.push_back(standard ? short_form(standard->symbol) : info.name);
        }
    }
    return choices;
}

// The line editor's callbacks take no argument of ours.
Invocation* completing = nullptr;
std::vector<std::string> matches;

char** complete(const char* prefix, int start, int) {
    matches.clear();
    try {
        for (const std::string& choice :
             completions(completing->device(), split_words({rl_line_buffer, static_cast<std::size_t>(start)}))) {
            if (lowercase(choice).starts_with(lowercase(prefix)))
                matches.push_back(choice.find(' ') == std::string::npos ? printable(choice)
                                                                        : in_quotes(printable(choice)));
        }
    } catch (const Error&) {
        return nullptr;
    }
    return rl_completion_matches(prefix, [](const char*, int) -> char* {
        char* match = matches.empty() ? nullptr : strdup(matches.back().c_str());
        if (match) matches.pop_back();
        return match;
    });
}

volatile std::sig_atomic_t line_abandoned = 0;

// Nothing at the end of input. Ctrl-C drops the line, and not the connection with its values.
std::optional<std::string> read_line(const std::string& prompt) {
    struct sigaction action {};
    struct sigaction earlier {};
    action.sa_handler = [](int) { line_abandoned = 1; };
    line_abandoned = 0;
    sigaction(SIGINT, &action, &earlier);
    const std::unique_ptr<char, decltype(&std::free)> text{readline(prompt.c_str()), std::free};
    sigaction(SIGINT, &earlier, nullptr);
    if (text) return text.get();
    if (line_abandoned == 0) return std::nullopt;
    print("");
    return std::string();
}

ExitStatus run_interactively(Invocation& invocation, bool json) {
    std::setlocale(LC_CTYPE, "");
    completing = &invocation;
    rl_attempted_completion_function = complete;
    const std::filesystem::path history = user_folder("XDG_STATE_HOME", ".local/state") / "history";
    std::error_code no_history;
    create_directories(history.parent_path(), no_history);
    using_history();
    stifle_history(history_lines);
    read_history(history.c_str());
    const std::string prompt = printable(invocation.device().id()) + "> ";
    while (const auto text = read_line(prompt)) {
        if (!trim(*text).empty()) add_history(text->c_str());
        write_history(history.c_str());
        if (!run_line(invocation, *text, json, "")) break;
    }
    return ExitStatus::success;
}

}  // namespace

ExitStatus run_shell(Invocation& invocation, const CommandLine& line) {
    // Events wait from the start, so that a later "watch" sees those that earlier lines caused.
    invocation.service().watch(invocation.device_id());
    invocation.apply_settings(line, invocation.device().root());
    return isatty(STDIN_FILENO) ? run_interactively(invocation, line.json) : run_script(invocation, line.json);
}

}  // namespace wia::cli
