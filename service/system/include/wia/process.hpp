// Starting a program on Linux.
#pragma once

#include <sys/types.h>

#include <map>
#include <string>
#include <vector>

namespace wia {

struct Command {
    std::vector<std::string> arguments;              // The first is the program, which is searched for on PATH.
    std::map<std::string, std::string> environment;  // On top of this process's.
    std::map<int, int> descriptors;                  // The child's number, and ours. It inherits no others above 2.
    bool own_process_group = false;                  // Keeps the terminal's Ctrl-C from it.
    bool dies_with_parent = false;                   // Strictly, with the thread that starts it.
    std::string folder;                              // To start in, if not this process's.
};

// Throws an Error if the program cannot be run. The caller reaps the child.
pid_t start_process(const Command& command);

// "exited with status 3" or "was ended by SIGKILL", from what waitpid gives.
std::string describe_exit(int status);

}  // namespace wia
