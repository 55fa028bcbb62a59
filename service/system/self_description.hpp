// A program's manual page and bash completion, made from its CLI11 options so that they cannot fall behind.
#pragma once

#include <CLI/CLI.hpp>

#include <wia/text.hpp>

namespace wia {

class SelfDescription {
public:
    // Adds the hidden options --print-manual and --print-completion, which the build uses.
    static void offer(CLI::App& app) {
        for (const auto& [name, write] :
             {std::pair("--print-manual", &manual), std::pair("--print-completion", &completion)}) {
            const auto print = [&app, text_of = write] {
                std::cout << text_of(app);
                throw CLI::Success();
            };
            app.add_flag_callback(name, print)->group("");
        }
    }

private:
    static std::vector<const CLI::App*> commands_of(const CLI::App& app) {
        return app.get_subcommands([](const CLI::App* command) { return !command->get_group().empty(); });
    }

    static std::vector<const CLI::Option*> options_of(const CLI::App& app) {
        return app.get_options([&app](const CLI::Option* option) {
            return option->nonpositional() && !option->get_group().empty() &&
                   (!app.get_parent() || option != app.get_help_ptr());
        });
    }

    static std::vector<std::string> names_of(const CLI::Option& option) {
        std::vector<std::string> names;
        for (const std::string& name : option.get_snames()) names.push_back("-" + name);
        for (const std::string& name : option.get_lnames()) names.push_back("--" + name);
        return names;
    }

    static std::string value_of(const CLI::Option& option) {
        return option.get_items_expected_max() > 0 ? option.get_type_name() : "";
    }

    static std::string roff(std::string_view text) {
        std::string escaped = "\\&";
        for (const char letter : text)
            escaped += letter == '\\'   ? "\\e"
                       : letter == '-'  ? "\\-"
                       : letter == '\'' ? "\\(aq"
                       : letter == '\n' ? " "
                                        : std::string(1, letter);
        return escaped;
    }

    static std::string entry(const std::string& name, const std::string& arguments, const std::string& description) {
        return cat(".TP\n\\fB", roff(name), "\\fR \\fI", roff(arguments), "\\fR\n", roff(description), ".\n");
    }

    static std::string option_entries(const CLI::App& app) {
        std::string text;
        for (const CLI::Option* option : options_of(app))
            text += entry(join(names_of(*option), ", "), value_of(*option), option->get_description());
        return text;
    }

    static std::string manual(const CLI::App& app) {
        const std::string& name = app.get_name();
        const std::string description = app.get_description();
        const auto commands = commands_of(app);
        std::string text = cat(".TH ", name, " 1 \"\" \"", app.version(), "\"\n.SH NAME\n", name, " \\- ",
                               roff(description.substr(0, description.find('.'))), "\n.SH SYNOPSIS\n.B ", name,
                               "\n[\\fIOPTION\\fR]...", commands.empty() ? "" : " \\fICOMMAND\\fR",
                               "\n.SH DESCRIPTION\n", roff(description), '\n');
        if (!app.get_footer().empty()) text += cat(".PP\n", roff(app.get_footer()), '\n');
        if (!commands.empty()) text += ".SH COMMANDS\n";
        for (const CLI::App* command : commands) {
            const auto arguments =
                command->get_options([](const CLI::Option* option) { return option->get_positional(); });
            text += entry(command->get_name(), arguments.empty() ? "" : arguments.front()->get_description(),
                          command->get_description());
            if (const std::string own = option_entries(*command); !own.empty()) text += cat(".RS\n", own, ".RE\n");
        }
        return cat(text, ".SH OPTIONS\n", option_entries(app));
    }

    // Where it offers nothing, bash completes file names.
    static std::string completion(const CLI::App& app) {
        std::vector<std::string> take_values, commands;
        const auto words_of = [&take_values](const CLI::App& owner) {
            std::vector<std::string> words;
            for (const CLI::Option* option : options_of(owner)) {
                for (const std::string& name : names_of(*option)) {
                    words.push_back(name);
                    if (!value_of(*option).empty()) take_values.push_back(name);
                }
            }
            return join(words, " ");
        };
        const std::string options = words_of(app);
        std::string cases;
        for (const CLI::App* command : commands_of(app)) {
            commands.push_back(command->get_name());
            cases +=
                cat("        ", command->get_name(), ") options+=' ", words_of(*command), "' commands=; break ;;\n");
        }
        const std::string valued = join(take_values, "|");
        return cat("_", app.get_name(), "() {\n    local i options='", options, "' commands='", join(commands, " "),
                   "'\n", "    COMPREPLY=()\n    case $3 in ", valued, "|=) return ;; esac\n",
                   "    for ((i = 1; i < COMP_CWORD; ++i)); do\n        case ${COMP_WORDS[i]} in\n        ", valued,
                   "|=) [[ ${COMP_WORDS[i + 1]} == = ]] || ((++i)) ;;\n", cases,
                   "        esac\n    done\n    [[ $2 == -* ]] || options=$commands\n    mapfile -t COMPREPLY < "
                   "<(compgen -W \"$options\" -- \"$2\")\n}\n",
                   "complete -o default -F _", app.get_name(), ' ', app.get_name(), '\n');
    }
};

}  // namespace wia
