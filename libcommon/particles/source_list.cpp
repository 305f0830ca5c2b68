#include "particles/source_list.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "particles/source_list.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace ylem::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

/// Whole vectors are moved, so this reads into an Array's padding and writes into the list's slack.
void append_runs(const Points& points, std::span<const Run> runs, const Position& centre, float scale,
                 SourceList& list) {
  const hn::CappedTag<std::int64_t, 8> integers;
  const hn::Rebind<double, decltype(integers)> doubles;
  const hn::Rebind<float, decltype(integers)> floats;
  const std::size_t lanes = hn::Lanes(integers);
  const auto step = hn::Set(floats, scale * 0x1p-64F);
  std::array<const std::int64_t*, 3> from{};
  std::array<float*, 3> to{};
  for (int axis = 0; axis < 3; ++axis) {
    from[axis] = reinterpret_cast<const std::int64_t*>(points.position[axis].data());
    to[axis] = list.offset[axis].data();
  }
  const float* mass_from = points.mass.data();
  float* mass_to = list.mass.data();
  const Position origin = centre;
  std::size_t size = list.size;
  for (const Run run : runs) {
    for (std::size_t i = run.begin, at = size; i < run.end; i += lanes, at += lanes) {
      HWY_UNROLL(3)
      for (int axis = 0; axis < 3; ++axis) {
        const auto steps = hn::Sub(hn::LoadU(integers, from[axis] + i),
                                   hn::Set(integers, static_cast<std::int64_t>(origin[axis])));
        hn::StoreU(hn::Mul(hn::DemoteTo(floats, hn::ConvertTo(doubles, steps)), step), floats, to[axis] + at);
      }
      hn::StoreU(hn::LoadU(floats, mass_from + i), floats, mass_to + at);
    }
    size += run.end - run.begin;
  }
  list.size = size;
}

void pad_list(SourceList& list) {
  const hn::CappedTag<float, 16> floats;
  for (auto& axis : list.offset) hn::StoreU(hn::Set(floats, 1e6F), floats, &axis[list.size]);
  hn::StoreU(hn::Zero(floats), floats, &list.mass[list.size]);
}

}  // namespace ylem::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace ylem {

HWY_EXPORT(append_runs);
HWY_EXPORT(pad_list);

void SourceList::add(const Points& points, std::span<const Run> runs) {
  std::size_t count = size;
  for (const Run run : runs) count += run.end - run.begin;
  make_room(count);
  HWY_DYNAMIC_DISPATCH(append_runs)(points, runs, centre_, scale_, *this);
}

void SourceList::add_near(const Points& points, const Tree& tree, const Bounds& bounds, float reach) {
  near_.clear();
  tree.walk([&](Index node) {
    if (gap2(tree[node].bounds, bounds) > reach * reach) return false;
    if (tree.is_leaf(node)) add_run(near_, tree[node]);
    return true;
  });
  add(points, near_);
}

void SourceList::pad() {
  make_room(size);
  HWY_DYNAMIC_DISPATCH(pad_list)(*this);
}

void SourceList::grow(std::size_t count) {
  for (auto& axis : offset) axis.resize(2 * count + slack);
  mass.resize(2 * count + slack);
}

}  // namespace ylem
#endif
