#pragma once

#include <sane/sane.h>

#include <exception>

namespace wia::sane {

// The status that stands for a failure. A status cannot carry the cause, so that goes to standard error.
SANE_Status report(const std::exception& failure);

}  // namespace wia::sane
