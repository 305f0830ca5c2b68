// The cubic B-spline cloud, four cells wide, between points and a small block of a mesh.
#pragma once

#include "particles/source_list.hpp"

namespace ylem {

/// A block of cells, indexed [x][y][z], that holds the whole cloud of each point.
struct CellBlock {
  float* cells;
  std::array<int, 3> size;
  std::array<float, 3> origin;  ///< where the list's centre lies in it; offsets are in cells
};

void deposit_clouds(const SourceList& points, const CellBlock& block);

/// Where the results for the first point are added. `value` is optional.
struct CloudSamples {
  std::array<float*, 3> gradient;
  float gradient_factor;  ///< multiplies the gradient per cell
  float* value;
};

/// Adds the value of the spline through the block, and its exact gradient, at each point.
void sample_clouds(const SourceList& points, const CellBlock& block, const CloudSamples& samples);

}  // namespace ylem
