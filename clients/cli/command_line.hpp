#pragma once

#include <wia/service.hpp>

#include "check.hpp"

namespace wia::cli {

struct Command;

enum class Context { program, shell };

struct CheckLine {
    check::CheckOptions options;
    std::filesystem::path junit;
    std::filesystem::path html;
    std::filesystem::path baseline;
    std::filesystem::path new_baseline;
    bool everything = false;
    bool markdown = false;
};

// As scanimage has them.
struct ScanLine {
    std::string source;
    bool duplex = false;
    std::string mode;
    std::optional<std::int32_t> resolution;
    std::string page_size;
};

// One command with its options, from the program's arguments or from a line of the shell.
struct CommandLine {
    // Which daemon and device. The shell keeps those that it was started with.
    PrivateDaemon daemon;
    std::filesystem::path socket;
    std::filesystem::path trace;

    std::vector<std::string> settings;  // [ITEM:]PROP=VALUE
    bool json = false;

    const Command* command = nullptr;
    std::vector<std::string> arguments;
    std::string output;
    ScanLine scan;
    TransferOptions transfer;
    std::optional<std::uint64_t> count;
    std::optional<double> seconds;
    CheckLine check;
    bool with_usb = false;
    std::uint16_t port = 0;
    Context context = Context::program;

    std::string argument_or(std::size_t index, const char* fallback) const {
        return index < arguments.size() ? arguments[index] : fallback;
    }
    // The start of a line for /bin/sh that reaches the same device.
    std::string program_with_device() const;
};

// Splits at blanks outside quotes, up to a # that starts a word. A backslash is itself, as in item names.
std::vector<std::string> split_words(std::string_view text);

// Nothing if the words only asked for help or the version, which has been printed. Bad usage throws an Error.
std::optional<CommandLine> parse_command_line(std::vector<std::string> words, Context context);

}  // namespace wia::cli
