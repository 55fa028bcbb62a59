#include "log.hpp"

#include <spdlog/logger.h>
#include <spdlog/sinks/stdout_sinks.h>

#include <wia/text.hpp>

namespace wia::log {
namespace {

Verbosity chosen = Verbosity::normal;

spdlog::logger& logger() {
    static spdlog::logger logger("wiad", std::make_shared<spdlog::sinks::stderr_sink_st>());
    return logger;
}

void emit(spdlog::level::level_enum level, std::string_view text) {
    const std::string line = printable(text);
    logger().log(level, spdlog::string_view_t(line));
}

}  // namespace

void set_up(Verbosity verbosity) {
    chosen = verbosity;
    logger().set_level(verbosity == Verbosity::verbose ? spdlog::level::debug : spdlog::level::info);
    logger().set_pattern(verbosity == Verbosity::driver_output ? "%v" : "%Y-%m-%d %H:%M:%S.%e %l: %v");
}

void write(Level level, std::string_view text) {
    constexpr spdlog::level::level_enum levels[] = {spdlog::level::debug, spdlog::level::info, spdlog::level::warn,
                                                    spdlog::level::err};
    if (chosen != Verbosity::driver_output) emit(levels[static_cast<std::size_t>(level)], text);
}

void driver_output(std::string_view device, std::string_view text) {
    emit(spdlog::level::info, cat(device, ": ", text));
}

}  // namespace wia::log
