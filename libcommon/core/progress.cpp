#include "core/progress.hpp"

#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <string>

#include "core/log.hpp"

namespace ylem {
namespace {

std::string duration_text(double seconds) {
  if (seconds < 120) return fmt::format("{:.0f} s", seconds);
  if (seconds < 7200) return fmt::format("{:.0f} min", seconds / 60);
  return fmt::format("{:.1f} h", seconds / 3600);
}

}  // namespace

Progress::Progress() : on_terminal_(isatty(STDERR_FILENO) != 0) {}

Progress::~Progress() { log::status(""); }

void Progress::update(double fraction, std::string_view note) {
  const double elapsed = since_start_.seconds();
  const double pause = on_terminal_ ? 0.2 : std::clamp(0.2 * elapsed, 10.0, 600.0);
  if (!log::enabled(log::Level::info) || fraction <= 0 || since_report_.seconds() < pause) return;
  since_report_.lap();
  fraction = std::min(fraction, 1.0);
  const std::string text = fmt::format("{:3.0f}%  {}, about {} left", 100 * fraction, note,
                                       duration_text(elapsed * (1 - fraction) / fraction));
  if (on_terminal_) {
    constexpr int width = 24;
    log::status(fmt::format("[{:<{}}] {}", std::string(std::lround(fraction * width), '='), width, text));
  } else {
    log::info("{}", text);
  }
}

}  // namespace ylem
