// A square image, and the painting of smooth discs onto it with their weight conserved.
#pragma once

#include <vector>

#include "core/array.hpp"

namespace ylem {

/// Lengths are in pixels, and pixel i is centred on i + 1/2.
struct Disc {
  double column, row;
  float radius;
  float weight;
};

struct Image {
  int side = 0;
  std::vector<double> pixels;  ///< [row][column]
};

/// Spreads each disc's weight as (1 - r^2 / radius^2)^3, over at least one pixel's radius. The plane
/// repeats every `period` pixels, which is `side` or more; what falls beside the image is dropped.
/// Adds up the discs of all ranks. Collective.
[[nodiscard]] Image paint_discs(const Array<Disc>& discs, int side, double period);

}  // namespace ylem
