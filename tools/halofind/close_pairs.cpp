#include "halofind/close_pairs.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "halofind/close_pairs.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace ylem::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

std::uint32_t mark_close_pairs(const SourceList& a, const SourceList& b, float distance,
                               Neighbourhood& neighbours) {
  const hn::CappedTag<float, 16> tag;
  const auto limit = hn::Set(tag, distance * distance);
  const auto in_b = static_cast<std::uint32_t>((std::uint64_t{1} << b.size) - 1);
  const std::array from{a.offset[0].data(), a.offset[1].data(), a.offset[2].data()};
  const std::size_t count = a.size;
  std::uint32_t linked = 0;
  for (std::size_t j = 0; j < b.size; j += hn::Lanes(tag)) {
    const auto x = hn::Load(tag, &b.offset[0][j]);
    const auto y = hn::Load(tag, &b.offset[1][j]);
    const auto z = hn::Load(tag, &b.offset[2][j]);
    for (std::size_t i = 0; i < count; ++i) {
      const auto dx = x - hn::Set(tag, from[0][i]);
      const auto dy = y - hn::Set(tag, from[1][i]);
      const auto dz = z - hn::Set(tag, from[2][i]);
      std::array<std::uint8_t, 8> bytes{};
      hn::StoreMaskBits(tag, hn::MulAdd(dx, dx, hn::MulAdd(dy, dy, dz * dz)) <= limit, bytes.data());
      const std::uint32_t close = static_cast<std::uint32_t>(bytes[0] | bytes[1] << 8) << j & in_b;
      neighbours[i] = j == 0 ? close : neighbours[i] | close;
      linked |= static_cast<std::uint32_t>(close != 0) << i;
    }
  }
  return linked;
}

}  // namespace ylem::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace ylem {

HWY_EXPORT(mark_close_pairs);

std::uint32_t find_close_pairs(const SourceList& a, const SourceList& b, float distance,
                               Neighbourhood& neighbours) {
  return HWY_DYNAMIC_DISPATCH(mark_close_pairs)(a, b, distance, neighbours);
}

}  // namespace ylem
#endif
