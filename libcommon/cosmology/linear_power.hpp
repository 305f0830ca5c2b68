// The linear power spectrum of the matter that particles carry, today, and its variance in spheres.
#pragma once

#include <vector>

#include "cosmology/background.hpp"
#include "cosmology/transfer_fits.hpp"
#include "numerics/spline.hpp"

namespace ylem {

class LinearPower {
 public:
  /// `k` in h/Mpc, increasing; `P` in (Mpc/h)^3, not negative.
  LinearPower(std::vector<double> k, std::vector<double> P);

  /// Zero outside the table: callers check `k_min` and `k_max`.
  [[nodiscard]] double operator()(double k) const;

  /// The rms of the density contrast in spheres of `radius` [Mpc/h], from the tabulated range of k.
  [[nodiscard]] double sigma(double radius) const;

  [[nodiscard]] LinearPower scaled(double factor) const;

  [[nodiscard]] const std::vector<double>& k() const { return k_; }
  [[nodiscard]] const std::vector<double>& P() const { return P_; }
  [[nodiscard]] double k_min() const { return k_.front(); }
  [[nodiscard]] double k_max() const { return k_.back(); }

 private:
  std::vector<double> k_, P_;
  Spline ln_P_;
};

/// The spectrum of a density contrast that is `response` times the primordial curvature, at `k` [h/Mpc].
/// A cosmology without A_s is given a nominal one, to be scaled to its sigma8.
[[nodiscard]] double power_from_response(const Cosmology& cosmology, double k, double response);

/// Today's density contrast per unit primordial curvature where T = 1, over k^2 [(Mpc/h)^2].
[[nodiscard]] double large_scale_response(const Background& background);

/// The spectrum of a fitted transfer function, at the cosmology's A_s or sigma8, for 1e-5 < k < 1e5 h/Mpc.
[[nodiscard]] LinearPower fitted_power(const Background& background, const TransferFunction& transfer);

}  // namespace ylem
