// Each tree node as one point mass, and the error of treating it so.
#pragma once

#include "particles/tree.hpp"

namespace ylem {

struct Monopole {
  std::array<float, 3> offset;  ///< of the centre of mass from the node's centre, in boxes
  float mass;
  float spread;  ///< the sum of m r^2 about the centre of mass

  [[nodiscard]] Position position(const Node& node) const {
    Position place = node.bounds.centre;
    for (int axis = 0; axis < 3; ++axis)
      place[axis] += static_cast<std::int64_t>(offset[axis] * 0x1p63F) * Coordinate{2};
    return place;
  }

  /// Whether the neglected quadrupole, of order spread / gap^4, stays within an acceleration of
  /// `tolerance` (G = 1, lengths in boxes). A node without extent passes at any distance.
  [[nodiscard]] bool serves(float gap2, float tolerance) const { return spread <= tolerance * gap2 * gap2; }
};

/// One for each node.
[[nodiscard]] Array<Monopole> find_monopoles(const Points& points, const Tree& tree);

}  // namespace ylem
