// The flat list that a tree walk produces: points as single-precision offsets from a nearby centre.
#pragma once

#include <span>
#include <vector>

#include "particles/tree.hpp"

namespace ylem {

/// The points [begin, end).
struct Run {
  Index begin, end;
};

/// Adds a leaf to a list of runs, joining it to the last run where they touch.
inline void add_run(std::vector<Run>& runs, const Node& leaf) {
  if (!runs.empty() && runs.back().end == leaf.begin) {
    runs.back().end = leaf.end;
  } else {
    runs.push_back({leaf.begin, leaf.end});
  }
}

class SourceList {
 public:
  /// Kernels may read and write this many entries past `size`.
  static constexpr std::size_t slack = 64;

  Array3<float> offset;
  Array<float> mass;
  std::size_t size = 0;

  /// Empties the list. Offsets will be from `centre`, in units of which the box has `scale`.
  void restart(const Position& centre, float scale) {
    centre_ = centre;
    scale_ = scale;
    size = 0;
  }

  void add(const Points& points, std::span<const Run> runs);
  void add(const Points& points, const Node& node) { add(points, std::array{Run{node.begin, node.end}}); }

  void add(const Position& position, float point_mass) {
    make_room(size + 1);
    for (int axis = 0; axis < 3; ++axis) offset[axis][size] = offset_of(position, axis);
    mass[size++] = point_mass;
  }

  /// Adds the leaves that come within `reach` [boxes] of `bounds`.
  void add_near(const Points& points, const Tree& tree, const Bounds& bounds, float reach);

  [[nodiscard]] float offset_of(const Position& position, int axis) const {
    return separation<float>(position[axis], centre_[axis]) * scale_;
  }
  [[nodiscard]] float scale() const { return scale_; }

  void make_room(std::size_t count) {
    if (count + slack > mass.size()) grow(count);
  }

  /// Follows the list with one vector of massless points far away.
  void pad();

 private:
  void grow(std::size_t count);

  Position centre_{};
  float scale_ = 1;
  std::vector<Run> near_;
};

}  // namespace ylem
