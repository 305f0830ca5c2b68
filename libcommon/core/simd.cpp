#include "core/simd.hpp"

#include <hwy/targets.h>

#include <algorithm>

#include "core/error.hpp"
#include "core/text.hpp"

namespace ylem {
namespace {

/// Asked only once, since asking makes Highway choose its target anew.
const std::vector<std::int64_t>& available() {
  static const std::vector<std::int64_t> targets = hwy::SupportedAndGeneratedTargets();
  return targets;
}

std::size_t in_use = 0;

std::string name_of(std::int64_t target) {
  if (target == HWY_AVX3) return "avx512";
  return target == HWY_EMU128 ? "scalar" : lower_case(hwy::TargetName(target));
}

}  // namespace

std::vector<std::string> simd_targets() {
  std::vector<std::string> names(available().size());
  std::ranges::transform(available(), names.begin(), name_of);
  return names;
}

std::string simd_target() { return name_of(available()[in_use]); }

void use_simd_target(const std::string& name) {
  const auto target = std::ranges::find(available(), name, name_of);
  if (target == available().end()) {
    throw InputError("the vector instructions '{}' are not available here; choose from {}", name,
                     join(simd_targets()));
  }
  in_use = target - available().begin();
  hwy::GetChosenTarget().Update(*target);
}

}  // namespace ylem
