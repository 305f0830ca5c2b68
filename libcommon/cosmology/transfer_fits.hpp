// Fitted transfer functions T(k), with k in h/Mpc and T = 1 on large scales.
#pragma once

#include <functional>

#include "cosmology/background.hpp"

namespace ylem {

using TransferFunction = std::function<double(double k)>;

/// Eisenstein & Hu (1998), eqs. 2 to 24: cold matter and baryons, with the acoustic wiggles.
/// Massive neutrinos count as cold. Without radiation the fit is taken at T_cmb = 2.7255 K.
[[nodiscard]] TransferFunction eisenstein_hu(const Background& background);

/// Bardeen, Bond, Kaiser & Szalay (1986), appendix G: all matter cold, all in one massive neutrino, or
/// all warm, having decoupled when the plasma had `degrees_of_freedom`. Baryons are left out.
[[nodiscard]] TransferFunction bbks_cold(const Background& background);
[[nodiscard]] TransferFunction bbks_hot(const Background& background);
[[nodiscard]] TransferFunction bbks_warm(const Background& background, double degrees_of_freedom);

}  // namespace ylem
