// Which points of two leaves lie within a given distance, on vectors.
#pragma once

#include "particles/source_list.hpp"

namespace ylem {

inline constexpr Index linking_leaf_size = 32;

/// Bit j of entry i is set if point i of `a` is within `distance` of point j of `b`.
using Neighbourhood = std::array<std::uint32_t, linking_leaf_size>;

/// Returns the bits of the points of `a` that have any neighbour. Only their entries are set.
[[nodiscard]] std::uint32_t find_close_pairs(const SourceList& a, const SourceList& b, float distance,
                                             Neighbourhood& neighbours);

}  // namespace ylem
