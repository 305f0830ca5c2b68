// Spherical-overdensity masses.
#pragma once

#include <span>

#include "cosmology/background.hpp"
#include "halofind/halos.hpp"

namespace ylem {

/// The mean density inside each kind of sphere, in 1e10 Msun/h per comoving (Mpc/h)^3.
[[nodiscard]] PerSphere sphere_densities(const Background& background, double a);

/// Comoving Mpc/h.
[[nodiscard]] double sphere_radius(double mass, double density);

struct Matter {
  const Points& points;
  const Tree& tree;
};

/// Sets the mass around each halo's centre out to where the mean density first falls to each of
/// `densities`. All `matter` on all ranks counts, members or not. Collective.
void measure_spheres(std::vector<Halo>& halos, std::span<const Matter> matter, const PerSphere& densities,
                     double box);

}  // namespace ylem
