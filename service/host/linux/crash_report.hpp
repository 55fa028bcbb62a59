#pragma once

namespace wia {

// Makes a fatal signal print a backtrace on standard error before it ends the process. A sanitizer's handlers stay.
void install_crash_report();

}  // namespace wia
