// A Gaussian random density field in a periodic box.
#pragma once

#include <cstdint>

#include "cosmology/linear_power.hpp"
#include "numerics/mesh.hpp"

namespace ylem {

struct Realisation {
  std::uint64_t seed = 1;
  bool fixed = false;   ///< every mode has exactly its rms amplitude
  bool paired = false;  ///< every phase is turned by pi
};

/// The coefficients of delta(x) = sum of delta_k exp(ikx) today, in a `box` [Mpc/h], on a mesh of `side`.
/// A mode depends on the seed and its wavevector alone, so a finer mesh only adds smaller scales.
/// The mean and the Nyquist planes are zero.
[[nodiscard]] Mesh draw_density_modes(const LinearPower& power, double box, int side,
                                      const Realisation& realisation);

}  // namespace ylem
