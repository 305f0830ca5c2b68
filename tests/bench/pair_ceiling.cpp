// Prints the pairs per second that one core reaches with nothing else to do: Plummer softening and a
// screening polynomial, on a long list that stays in the first cache.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/array.hpp"
#include "core/timer.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "pair_ceiling.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace ylem::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

float sum_all_pairs(const Array3<float>& place, const Array<float>& mass) {
  const hn::CappedTag<float, 16> tag;
  auto checksum = hn::Zero(tag);
  for (std::size_t i = 0; i < mass.size(); i += hn::Lanes(tag)) {
    const std::array target{hn::Load(tag, &place[0][i]), hn::Load(tag, &place[1][i]),
                            hn::Load(tag, &place[2][i])};
    std::array pull{hn::Zero(tag), hn::Zero(tag), hn::Zero(tag)};
    for (std::size_t j = 0; j < mass.size(); ++j) {
      const auto dx = hn::Set(tag, place[0][j]) - target[0];
      const auto dy = hn::Set(tag, place[1][j]) - target[1];
      const auto dz = hn::Set(tag, place[2][j]) - target[2];
      const auto r2 = hn::MulAdd(dx, dx, hn::MulAdd(dy, dy, hn::MulAdd(dz, dz, hn::Set(tag, 1e-4F))));
      const auto inverse_r = hn::ApproximateReciprocalSqrt(r2);
      auto screening = hn::Set(tag, 0.1F);
      for (const float term : {-0.7F, 2.3F, -4.1F, 5.2F})
        screening = hn::MulAdd(screening, r2, hn::Set(tag, term));
      const auto weight = hn::Set(tag, mass[j]) * hn::MulSub(inverse_r * inverse_r, inverse_r, screening);
      pull = {hn::MulAdd(weight, dx, pull[0]), hn::MulAdd(weight, dy, pull[1]),
              hn::MulAdd(weight, dz, pull[2])};
    }
    checksum = checksum + pull[0] + pull[1] + pull[2];
  }
  return hn::GetLane(hn::SumOfLanes(tag, checksum));
}

}  // namespace ylem::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace ylem {
HWY_EXPORT(sum_all_pairs);

double best_pair_rate() {
  constexpr std::size_t count = 1024;
  Array3<float> place;
  for (int axis = 0; axis < 3; ++axis) {
    for (std::size_t i = 0; i < count; ++i)
      place[axis].push_back(std::sin(static_cast<float>(i * (axis + 2))));
  }
  const Array<float> mass(count, 1.0F);
  double fastest = 1e9;
  for (const Stopwatch total; total.seconds() < 1;) {
    const Stopwatch one;
    if (!std::isfinite(HWY_DYNAMIC_DISPATCH(sum_all_pairs)(place, mass))) return 0;
    fastest = std::min(fastest, one.seconds());
  }
  return count * count / fastest;
}

}  // namespace ylem

int main() { fmt::print("{:.4g}\n", ylem::best_pair_rate()); }
#endif
