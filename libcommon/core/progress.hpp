// Progress of a long job: a bar with the time left on a terminal, an occasional line in a batch log.
#pragma once

#include <string_view>

#include "core/timer.hpp"

namespace ylem {

class Progress {
 public:
  Progress();
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  ~Progress();

  /// `fraction` is the share of the work that is done, and `note` says where the job stands.
  void update(double fraction, std::string_view note);

 private:
  bool on_terminal_;
  Stopwatch since_start_;
  Stopwatch since_report_;
};

}  // namespace ylem
