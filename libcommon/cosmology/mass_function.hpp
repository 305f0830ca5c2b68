// Definitions of a halo's mass, and the fitted abundance of halos.
#pragma once

#include "cosmology/background.hpp"
#include "cosmology/linear_power.hpp"

namespace ylem {

/// The density of a virialised halo over the critical one: the fits of Bryan & Norman (1998), eq. 6,
/// for flat universes and for those without dark energy. The nearer of the two is used.
[[nodiscard]] double virial_overdensity(const Background& background, double a);

/// The fit of Tinker et al. (2008), with its evolution. Masses are in 1e10 Msun/h.
class TinkerMassFunction {
 public:
  /// For halos from `lightest` to `heaviest` at scale factor `a`.
  TinkerMassFunction(const LinearPower& power, const Background& background, double a, double lightest,
                     double heaviest);

  /// dn/dln M [(h/Mpc)^3] for halos whose density is `overdensity` times the mean; the fit covers 200 to
  /// 3200, and is held constant outside. NaN where the spectrum's table does not reach the halo's scale.
  [[nodiscard]] double operator()(double mass, double overdensity) const;

 private:
  [[nodiscard]] double lagrangian_radius(double mass) const;

  double a_;
  double mean_density_;
  double k_min_, k_max_;
  Spline ln_sigma_;  ///< against ln mass
};

}  // namespace ylem
