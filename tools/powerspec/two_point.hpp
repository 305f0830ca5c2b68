// Power spectra and correlation functions, averaged over spherical shells.
#pragma once

#include <optional>
#include <vector>

#include "numerics/mesh.hpp"

namespace ylem {

/// Shell i, counted from 0, holds the mesh points from i + 1/2 to i + 3/2 steps from the origin. The
/// last shell ends half a step before the mesh's edge.
struct Shells {
  std::vector<double> radius;       ///< the mean k [h/Mpc] or r [Mpc/h]
  std::vector<std::int64_t> count;  ///< of mesh points; k and -k count apart
  /// The Legendre multipoles 0, 2 and 4 about the line of sight; without one, the first alone.
  std::array<std::vector<double>, 3> multipoles;
};

struct TwoPoint {
  Shells power;  ///< (Mpc/h)^3
  Shells correlation;
};

/// Between two fields given by their modes, which may be the same. Collective.
[[nodiscard]] TwoPoint two_point_statistics(const Mesh& first, const Mesh& second, double box,
                                            std::optional<int> line_of_sight);

}  // namespace ylem
