// The Fourier modes of the particles' density contrast.
#pragma once

#include "numerics/mesh.hpp"
#include "particles/particles.hpp"

namespace ylem {

/// The coefficients of delta(x) = sum of delta_k exp(ikx). Two meshes half a cell apart cancel the odd
/// aliases, and the window of the clouds is divided out. Shares out and sorts the particles. Collective.
[[nodiscard]] Mesh density_modes(Particles& particles, int side);

/// Moves each particle along `axis` by its peculiar velocity over a H; `H` in km/s per Mpc/h.
void move_to_redshift_space(Particles& particles, int axis, double box, double a, double H);

}  // namespace ylem
