// How far each point must look to find a given number of others.
#pragma once

#include "particles/tree.hpp"

namespace ylem {

/// The distance [boxes] from each point to its `count`-th nearest neighbour on any rank, or a quarter of
/// the box if that is less. Collective.
[[nodiscard]] Array<float> neighbour_distances(const Points& points, const Tree& tree, int count);

}  // namespace ylem
