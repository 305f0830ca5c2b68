#include "core/memory.hpp"

#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <optional>
#include <string>

#include "core/error.hpp"
#include "core/mpi.hpp"

namespace ylem {
namespace {

/// The entry `label` of a /proc table in kB, as bytes.
std::optional<double> proc_entry(const char* path, std::string_view label) {
  std::ifstream table(path);
  double kilobytes = 0;
  for (std::string word; table >> word;) {
    if (word == label && table >> kilobytes) return 1024 * kilobytes;
  }
  return std::nullopt;
}

/// Containers and batch systems set their limit on the process's control group or on one above it.
double within_control_groups(double bytes) {
  std::ifstream groups("/proc/self/cgroup");
  for (std::string line; std::getline(groups, line);) {
    const bool unified = line.starts_with("0::");
    if (!unified && line.find(":memory:") == std::string::npos) continue;
    const std::filesystem::path root = unified ? "/sys/fs/cgroup" : "/sys/fs/cgroup/memory";
    auto group = std::filesystem::path(line.substr(line.rfind(':') + 1)).relative_path();
    for (;; group = group.parent_path()) {
      double limit = 0;
      if (std::ifstream(root / group / (unified ? "memory.max" : "memory.limit_in_bytes")) >> limit) {
        bytes = std::min(bytes, limit);
      }
      if (group.empty()) break;
    }
  }
  return bytes;
}

double memory_for_this_rank() {
  const double installed =
      static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
  const double on_node =
      within_control_groups(proc_entry("/proc/meminfo", "MemAvailable:").value_or(installed));
  double bytes = on_node / mpi::ranks_on_node();
  if (rlimit limit{}; getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY) {
    bytes = std::min(bytes, static_cast<double>(limit.rlim_cur));
  }
  return bytes;
}

}  // namespace

void require_memory(double bytes, std::string_view remedy) {
  const double available = mpi::min(memory_for_this_rank()) * mpi::size();
  if (bytes > available) {
    throw InputError("this job needs about {:.1f} GB of memory and {:.1f} GB are available; {}", bytes / 1e9,
                     available / 1e9, remedy);
  }
}

double peak_memory() {
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  // getrusage also counts the process that this one was forked from, so it is the second choice.
  return mpi::max(
      proc_entry("/proc/self/status", "VmHWM:").value_or(1024.0 * static_cast<double>(usage.ru_maxrss)));
}

}  // namespace ylem
