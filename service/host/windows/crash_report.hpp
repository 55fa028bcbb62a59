#pragma once

namespace wia {

// Makes an unhandled exception or abort print a backtrace on standard error, and end the process with the status that
// windows_faults.hpp gives it.
void install_crash_report();

// Does the same for an exception that has made LoadLibrary fail.
void end_if_dll_main_crashed();

}  // namespace wia
