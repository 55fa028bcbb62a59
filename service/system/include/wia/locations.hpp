// Where wiad's files are on Linux. The build tree and an installed tree have the same shape.
#pragma once

#include <filesystem>
#include <optional>

namespace wia {

std::optional<std::filesystem::path> find_on_path(const char* program);

// The running program's folder if wiad is in it, or else the first such folder on PATH.
std::filesystem::path program_folder();
// lib/wiad beside the program folder: the Windows host, the flatbed driver and the samples.
std::filesystem::path library_folder();
// WIAD_SOCKET, if it is set.
std::filesystem::path socket_from_environment();
// wiad.sock in XDG_RUNTIME_DIR, or else in /tmp/wiad-<uid>.
std::filesystem::path default_socket();
// `variable` if it is set, or else `fallback` in the home folder; then "wiad".
std::filesystem::path user_folder(const char* variable, const char* fallback);

}  // namespace wia
