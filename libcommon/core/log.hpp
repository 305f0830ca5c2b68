// Messages to standard error. Only the first rank prints, except for errors.
#pragma once

#include <fmt/core.h>

#include <string>
#include <string_view>
#include <utility>

namespace ylem::log {

enum class Level { debug, info, warning, error };

void configure(const std::string& tool, Level threshold);
[[nodiscard]] bool enabled(Level level);
void write(Level level, std::string_view message);

/// Shows a line that the next status or message replaces. For terminals only; an empty text clears it.
void status(std::string_view text);

template <class... Args>
void debug(fmt::format_string<Args...> format, Args&&... args) {
  if (enabled(Level::debug)) write(Level::debug, fmt::format(format, std::forward<Args>(args)...));
}

template <class... Args>
void info(fmt::format_string<Args...> format, Args&&... args) {
  write(Level::info, fmt::format(format, std::forward<Args>(args)...));
}

template <class... Args>
void warn(fmt::format_string<Args...> format, Args&&... args) {
  write(Level::warning, fmt::format(format, std::forward<Args>(args)...));
}

}  // namespace ylem::log
