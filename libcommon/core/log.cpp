#include "core/log.hpp"

#include <spdlog/logger.h>
#include <spdlog/sinks/stdout_color_sinks.h>

#include <cstdio>
#include <memory>

#include "core/mpi.hpp"

namespace ylem::log {
namespace {

struct Channel {
  std::string tool = "ylem";
  Level threshold = Level::warning;
  bool status_shown = false;
  spdlog::logger logger{"", std::make_shared<spdlog::sinks::stderr_color_sink_mt>()};
};

Channel& channel() {
  static Channel instance;
  return instance;
}

}  // namespace

void configure(const std::string& tool, Level threshold) {
  channel().tool = tool;
  channel().threshold = threshold;
}

bool enabled(Level level) {
  return level >= channel().threshold && (level == Level::error || mpi::is_root());
}

void write(Level level, std::string_view message) {
  if (!enabled(level)) return;
  status("");
  spdlog::logger& logger = channel().logger;
  logger.set_pattern(channel().tool + (level >= Level::warning ? ": %^%l:%$ %v" : ": %v"));
  const auto severity = level == Level::error     ? spdlog::level::err
                        : level == Level::warning ? spdlog::level::warn
                                                  : spdlog::level::info;
  logger.log(severity, message);
}

void status(std::string_view text) {
  if (text.empty() && !channel().status_shown) return;
  fmt::print(stderr, "\r\033[K{}", text);
  channel().status_shown = !text.empty();
}

}  // namespace ylem::log
