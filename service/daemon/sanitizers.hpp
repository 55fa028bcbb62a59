#pragma once

#include <filesystem>

#include <wia/process.hpp>

namespace wia {

// Sets up an ordinary Linux host for a driver that was built with sanitizers, whose runtime must be loaded first.
void prepare_for_sanitizers(Command& host, const std::filesystem::path& module);

}  // namespace wia
