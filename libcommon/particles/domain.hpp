// Shares particles out among the ranks. Both functions are collective and leave the particles unsorted.
#pragma once

#include <span>

#include "particles/particles.hpp"

namespace ylem {

/// Gives each rank a segment of the Morton curve with the same total `cost`, one value for each
/// particle; without costs, with the same number of particles.
void share_out(Particles& particles, std::span<const float> cost = {});

/// Moves particle i to the rank `destination[i]`.
void send_particles(Particles& particles, const Array<int>& destination);

}  // namespace ylem
