// Friends-of-friends: the groups of points that chains of short links connect, across all ranks.
#pragma once

#include "particles/tree.hpp"

namespace ylem {

/// Names a group on every rank. The high 32 bits are a rank that holds some of it.
using GroupLabel = std::uint64_t;

/// The parts of groups that this rank holds.
struct GroupParts {
  struct Part {
    GroupLabel label;
    Index begin, end;  ///< in `members`
  };
  std::vector<Part> parts;
  Array<Index> members;
};

/// Links points within `length` [boxes], a quarter at most. Leaves out groups that are certain to have
/// fewer than `fewest` members. The tree has leaves of `linking_leaf_size`. Collective.
[[nodiscard]] GroupParts link_friends(const Points& points, const Tree& tree, double length,
                                      std::size_t fewest);

}  // namespace ylem
