#include "command_line.hpp"

#include <CLI/CLI.hpp>

#include <wia/text.hpp>

#include "commands.hpp"
#include "self_description.hpp"
#include "terminal.hpp"

namespace wia::cli {
namespace {

template <class Target>
CLI::Option* add_value(CLI::App& app, const std::string& name, Target& target, const std::string& type,
                       const std::string& help) {
    return app
        .add_option_function<std::string>(
            name,
            [&target, name](const std::string& text) {
                if (text.empty()) throw Error::usage(name + " cannot be empty");
                target = text;
            },
            help)
        ->type_name(type);
}

template <class Number>
CLI::Option* add_number(CLI::App& app, const std::string& name, std::optional<Number>& target, const std::string& type,
                        const std::string& help) {
    return app
        .add_option_function<double>(
            name,
            [&target, name](double number) {
                if (!(number >= 0 && number <= 1e6) || static_cast<double>(static_cast<Number>(number)) != number)
                    throw Error::usage(
                        cat(name, " takes a ", std::is_integral_v<Number> ? "whole " : "", "number from 0 to 1000000"));
                target = static_cast<Number>(number);
            },
            help)
        ->type_name(type);
}

void add_daemon_options(CLI::App& app, CommandLine& line) {
    PrivateDaemon& daemon = line.daemon;
    auto* driver = add_value(app, "--driver", daemon.driver, "FILE", "Run this .so, .dll or .inf in a private daemon");
    add_value(app, "--clsid", daemon.class_id, "GUID", "That driver's class id, if no INF gives it");
    auto* configuration =
        add_value(app, "--config", daemon.configuration, "FILE", "Run this device list in a private daemon")
            ->excludes(driver);
    add_value(app, "--socket", line.socket, "PATH", "Use the daemon that listens here")
        ->excludes(driver)
        ->excludes(configuration);
    add_value(app, "-d,--device", daemon.device, "DEVICE", "Needed unless there is one device, or one named scanner");
    app.add_option("--data", daemon.data, "Set a value under the device's DeviceData key")
        ->type_name("KEY=VALUE")
        ->allow_extra_args(false);
    add_value(app, "--usb", daemon.usb, "LINK",
              "What is on the device's USB port: exec:COMMAND, replay:FILE, usbip://HOST[:PORT]/BUSID or VID:PID");
    add_value(app, "--usb-record", daemon.usb_recording, "FILE",
              "Write the USB traffic as a capture, for Wireshark and replay:");
    add_number(app, "--timeout", daemon.timeout_seconds, "SECONDS",
               "How long the driver may go without returning or reporting progress; 0 for ever");
    add_value(app, "--trace", line.trace, "FILE",
              "Record every driver and helper call, in a file that Perfetto opens; - prints them as they happen");
    app.add_option_function<std::string>(
           "--under", [&daemon](const std::string& text) { daemon.host_wrapper = split_words(text); },
           "Run the host under a program such as 'gdb --args' or valgrind, with the watchdog off")
        ->type_name("PROGRAM");
    app.add_flag("-v,--verbose", daemon.verbose, "Show the private daemon's log, with the driver's trace messages");
}

void add_check_options(CLI::App& app, CheckLine& line) {
    check::CheckOptions& options = line.options;
    const auto add_list = [&](const char* name, std::vector<std::string>& target, const char* type, const char* help) {
        app.add_option(name, target, help)->type_name(type)->delimiter(',')->allow_extra_args(false);
    };
    add_list("--only", options.only, "RULE,...", "Check these rules or families alone");
    add_list("--skip", options.skip, "RULE,...", "Leave these rules or families out");
    add_list("--scenario", options.scenarios, "NAME,...", "Run these scenarios alone, as a finding's command does");
    app.add_flag("--strict", options.strict, "Fail on warnings and stale baseline entries too");
    app.add_flag("--allow-delete", options.allow_delete, "Let the checker add and delete files on the device");
    app.add_flag("--quick", options.quick, "Leave out whole pages and long jobs, which take real hardware a while");
    app.add_flag("--all", line.everything, "List the rules that passed, and every skip");
    app.add_option("--seed", options.seed, "Of the random walk. Default: 1")->type_name("N");
    add_number(app, "--jobs", options.jobs, "N",
               "Hosts at once. Default: 1, or one more than the cores for simulated hardware");
    app.add_option_function<std::string>(
           "--shard",
           [&options](const std::string& text) {
               const std::vector<std::string> parts = split(text, '/');
               const std::int64_t shard = parts.size() == 2 ? parse_integer(parts[0]).value_or(0) : 0;
               const std::int64_t shards = parts.size() == 2 ? parse_integer(parts[1]).value_or(0) : 0;
               if (shard < 1 || shard > shards || shards > 1000)
                   throw Error::usage("--shard takes I/N, such as 1/4, with I from 1 to N");
               options.shard = static_cast<unsigned>(shard);
               options.shards = static_cast<unsigned>(shards);
           },
           "Run part I of N of the scenarios")
        ->type_name("I/N");
    add_value(app, "--junit", line.junit, "FILE", "Write a JUnit XML report");
    add_value(app, "--html", line.html, "FILE", "Write a report as one HTML page");
    add_value(app, "--baseline", line.baseline, "FILE", "Accept the findings that this file lists");
    add_value(app, "--write-baseline", line.new_baseline, "FILE",
              "Accept all present findings, and list them in this file");
}

// Takes a whole number, which may have this unit after it.
template <class Number, class Target>
void add_whole(CLI::App& app, const std::string& name, Target& target, Number least, const std::string& unit,
               const std::string& type, const std::string& help) {
    const auto take = [&target, name, least, unit](const std::string& text) {
        const auto number =
            parse_integer(trim(text.substr(0, text.size() - (lowercase(text).ends_with(unit) ? unit.size() : 0))));
        if (!number || *number < least || *number > UINT16_MAX)
            throw Error::usage(
                cat(name, " takes a whole number from ", least, " to ", UINT16_MAX, ", not ", in_quotes(text)));
        target = static_cast<Number>(*number);
    };
    app.add_option_function<std::string>(name, take, help)->type_name(type);
}

void add_scan_options(CLI::App& app, CommandLine& line) {
    add_value(app, "-o,--output", line.output, "FILE",
              "The extension picks the format; %d is the page number and %s the item's name; - is standard output. "
              "Default: scan.png, or the next name that is free");
    add_value(app, "--source", line.scan.source, "ITEM",
              "flatbed, feeder or an item. A feeder is scanned until it is empty");
    app.add_flag("--duplex", line.scan.duplex, "Scan both sides of each sheet in the feeder");
    add_value(app, "--mode", line.scan.mode, "color|gray|lineart", "24 bits, 8 bits or 1 bit a pixel");
    add_whole(app, "--resolution", line.scan.resolution, std::int32_t{1}, "dpi", "DPI", "In both directions");
    add_value(app, "--page-size", line.scan.page_size, "NAME", "Such as a4, a5, letter or legal");
    app.add_flag("--children", line.transfer.children, "Acquire the items in a folder");
    app.add_option("--buffer-size", line.transfer.buffer_size, "The buffer of a WIA 1.0 memory transfer")
        ->type_name("BYTES");
    app.add_flag("--double-buffering", line.transfer.double_buffering, "Split that buffer in two");
}

void add_own_options(CLI::App& app, std::string_view command, CommandLine& line) {
    if (command == "scan") {
        add_scan_options(app, line);
    } else if (command == "inspect") {
        add_whole(app, "--port", line.port, std::uint16_t{0}, "", "N", "On 127.0.0.1. Default: any that is free");
    } else if (command == "check") {
        add_check_options(app, line.check);
    } else if (command == "new") {
        app.add_flag("--usb", line.with_usb, "Make it a USB driver, with a simulator of its device");
    } else if (command == "rules") {
        app.add_flag("--markdown", line.check.markdown, "Print the rule reference");
    } else if (command == "watch") {
        add_number(app, "--count", line.count, "N", "Stop after this many events");
        add_number(app, "--for", line.seconds, "SECONDS", "Stop after this long");
    }
}

bool takes_value(const CLI::App& app, const std::string& word) {
    if (const CLI::Option* option = app.get_option_no_throw(word)) return option->get_expected_min() > 0;
    const auto takers = app.get_subcommands([&](const CLI::App* command) { return takes_value(*command, word); });
    return !takers.empty();
}

// The first word from `at` on that is neither an option nor its value.
std::size_t skip_options(const CLI::App& app, const std::vector<std::string>& words, std::size_t at) {
    while (at < words.size() && words[at].starts_with('-') && words[at] != "--")
        at += takes_value(app, words[at]) ? 2 : 1;
    return at;
}

// CLI11 knows a command's own options only after the command, and they may stand before it.
void move_command_first(const CLI::App& app, std::vector<std::string>& words, const std::vector<std::string>& names) {
    const std::size_t at = skip_options(app, words, 0);
    if (at >= words.size() || std::count(names.begin(), names.end(), words[at]) == 0) return;
    const auto command = words.begin() + static_cast<std::ptrdiff_t>(at);
    std::rotate(words.begin(), command, command + 1);
}

// From the application's name on, no word is ours.
std::vector<std::string> take_application(const CLI::App& app, std::vector<std::string>& words) {
    const std::size_t end = std::min(skip_options(app, words, 1), words.size());
    const std::size_t start = end < words.size() && words[end] == "--" ? end + 1 : end;
    std::vector<std::string> application(words.begin() + static_cast<std::ptrdiff_t>(start), words.end());
    words.resize(end);
    return application;
}

// What to say of a word that nothing has taken.
std::string advice_on(const CLI::App& app, const std::string& word) {
    const std::string name = word.substr(0, word.find('='));
    std::vector<std::string> choices;
    const auto add_options = [&](const CLI::App& owner) {
        for (const CLI::Option* option : owner.get_options()) {
            if (!option->get_group().empty())
                choices.insert(choices.end(), option->get_lnames().begin(), option->get_lnames().end());
        }
    };
    add_options(app);
    for (const CLI::App* given : app.get_subcommands()) add_options(*given);
    const auto has_it = [&](const CLI::App* command) { return command->get_option_no_throw(name) != nullptr; };
    if (const auto owners = app.get_subcommands(has_it); name.starts_with('-') && !owners.empty())
        return cat(", which is an option of ", owners.front()->get_name());
    const auto meant =
        name.starts_with('-') ? suggestion(name.substr(name.starts_with("--") ? 2 : 1), choices) : std::nullopt;
    return meant ? cat("; did you mean --", *meant, '?') : "; see wia --help";
}

[[noreturn]] void refuse_command(const std::string& word, const std::vector<std::string>& names) {
    const auto meant = suggestion(word, names);
    throw Error::usage(cat("there is no command ", in_quotes(word),
                           meant ? cat("; did you mean ", *meant, "? The") : "; the",
                           " commands are: ", join(names, ", ")));
}

// A global option may follow the command, so a wrong word anywhere is best explained by the list of commands.
[[noreturn]] void refuse(const CLI::App& app, const CLI::ParseError& error, const std::vector<std::string>& names) {
    const std::vector<std::string> rest = app.remaining();
    if (!rest.empty() && app.get_subcommands().empty() && !rest.front().starts_with('-'))
        refuse_command(rest.front(), names);
    if (!rest.empty()) throw Error::usage(cat("unexpected ", in_quotes(rest.front()), advice_on(app, rest.front())));
    if (app.get_subcommands().empty() && dynamic_cast<const CLI::RequiredError*>(&error))
        throw Error::usage("give a command; the commands are: " + join(names, ", "));
    throw Error::usage(cat(error.what(), "; see wia --help"));
}

// `check DRIVER` is `--driver DRIVER check`.
void settle_driver(CommandLine& line) {
    PrivateDaemon& daemon = line.daemon;
    if (line.command->name == "check" && !line.arguments.empty()) {
        if (!daemon.driver.empty() || !daemon.configuration.empty() || !line.socket.empty())
            throw Error::usage("check DRIVER takes the place of --driver, --config and --socket");
        if (line.arguments[0].empty()) throw Error::usage("the driver's name cannot be empty");
        daemon.driver = line.arguments[0];
    }
    if (!daemon.class_id.empty() && daemon.driver.empty()) throw Error::usage("--clsid requires --driver");
}

}  // namespace

std::string CommandLine::program_with_device() const {
    std::string words = "wia";
    const auto add = [&](const char* option, const std::string& value) {
        words += value.empty() ? "" : cat(' ', option, ' ', shell_word(value));
    };
    add("--driver", daemon.driver);
    add("--clsid", daemon.class_id);
    add("--config", daemon.configuration);
    add("--socket", socket);
    add("-d", daemon.device);
    add("--usb", daemon.usb);
    for (const std::string& value : daemon.data) add("--data", value);
    if (daemon.timeout_seconds) add("--timeout", value_text(0, Level::root, *daemon.timeout_seconds));
    return words;
}

std::vector<std::string> split_words(std::string_view text) {
    std::vector<std::string> words;
    bool in_word = false;
    char quote = '\0';
    for (std::size_t at = 0; at < text.size(); ++at) {
        // Text that was copied from a web page has no-break spaces.
        const bool no_break = quote == '\0' && text.substr(at).starts_with("\u00A0");
        if (no_break) ++at;
        const char letter = no_break ? ' ' : text[at];
        const bool blank = quote == '\0' && std::isspace(static_cast<unsigned char>(letter)) != 0;
        if (!in_word && letter == '#') break;
        if (!in_word && !blank) words.emplace_back();
        in_word = !blank;
        if (quote != '\0' && letter == quote)
            quote = '\0';
        else if (quote == '\0' && (letter == '"' || letter == '\''))
            quote = letter;
        else if (in_word)
            words.back() += letter;
    }
    if (quote != '\0') throw Error::usage(cat("the quote ", quote, " is not closed"));
    return words;
}

std::optional<CommandLine> parse_command_line(std::vector<std::string> words, Context context) {
    CommandLine line{.context = context};
    CLI::App app("Runs WIA minidrivers, and browses and scans from their devices.",
                 context == Context::program ? "wia" : "");
    app.require_subcommand(1)->fallthrough();
    if (context == Context::program) {
        app.set_version_flag("--version", "wia " WIAD_VERSION);
        app.footer("Exit status: 0 success; 1 the device or driver failed; 2 bad usage or configuration.");
        add_daemon_options(app, line);
        SelfDescription::offer(app);
    }
    app.add_option("--set", line.settings, "Write a property first, on the command's item unless one is named")
        ->type_name("[ITEM:]PROP=VALUE")
        ->allow_extra_args(false);
    app.add_flag("--json", line.json, "Print JSON");
    std::vector<std::string> names;
    for (const Command& command : commands()) {
        if (context == Context::shell && !command.in_shell) continue;
        CLI::App* sub = app.add_subcommand(names.emplace_back(command.name), std::string(command.summary))
                            ->footer(cat("Example: ", context == Context::program ? "wia " : "", command.example,
                                         "\n\nThe options of wia --help apply too."));
        if (command.most_arguments > 0)
            sub->add_option("arguments", line.arguments, std::string(command.usage))->type_name("");
        add_own_options(*sub, command.name, line);
        sub->callback([&line, &command] { line.command = &command; });
    }
    if (!words.empty() && words.front() == "help") {
        words.erase(words.begin());
        if (!words.empty() && !words[0].starts_with('-') && words[0] != "help" &&
            std::ranges::count(names, words[0]) == 0)
            refuse_command(words[0], names);
        words.emplace_back("--help");
    }
    move_command_first(app, words, names);
    if (!words.empty() && words.front() == "run") line.arguments = take_application(app, words);
    try {
        std::reverse(words.begin(), words.end());
        app.parse(words);
    } catch (const CLI::Success& done) {
        // All other output bypasses the stream, and would overtake this.
        app.exit(done);
        std::cout.flush();
        return std::nullopt;
    } catch (const CLI::ParseError& error) {
        refuse(app, error, names);
    }
    if (line.arguments.size() < line.command->fewest_arguments || line.arguments.size() > line.command->most_arguments)
        throw Error::usage(cat("usage: wia ", line.command->name, ' ', line.command->usage));
    settle_driver(line);
    return line;
}

}  // namespace wia::cli
