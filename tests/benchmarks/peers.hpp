// What wiad is measured against, in the same run.
#pragma once

#include "program.hpp"

namespace wia::test {

// Rates are bytes per second, and times are seconds.
struct Peers {
    double memcpy_rate = 0;
    double pipe_rate = 0;
    double socket_rate = 0;
    double round_trip = 0;
    double relayed_trip = 0;
    double saned_rate = 0;
    double saned_option_read = 0;
    double saned_start = 0;
    double in_process_rate = 0;
    double in_process_start = 0;
};

// Runs SANE's test backend in this process, and through a saned of its own on 127.0.0.1.
Peers measure_peers();

// Runs a program to its end, and returns how many bytes it wrote to a pipe on standard output. Throws if it fails.
std::size_t run_into_pipe(const Words& arguments);
// The same with /dev/null.
void run_quietly(const Words& arguments);

}  // namespace wia::test
