#include "cosmology/mass_function.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "core/constants.hpp"
#include "cosmology/growth.hpp"

namespace ylem {
namespace {

double tinker_multiplicity(double sigma, double a, double overdensity) {
  const auto column = [&](const std::vector<double>& values) {
    std::vector<double> ln_overdensity{200, 300, 400, 600, 800, 1200, 1600, 2400, 3200};
    for (double& value : ln_overdensity) value = std::log(value);
    return Spline(ln_overdensity, values)(std::log(overdensity));
  };
  // The fit was calibrated up to z = 2.5, and is held there.
  const double one_plus_z = std::min(1 / a, 3.5);
  const double alpha = std::pow(10, -std::pow(0.75 / std::log10(std::max(overdensity, 200.0) / 75), 1.2));
  const double amplitude =
      column({0.186, 0.200, 0.212, 0.218, 0.248, 0.255, 0.260, 0.260, 0.260}) * std::pow(one_plus_z, -0.14);
  const double slope =
      column({1.47, 1.52, 1.56, 1.61, 1.87, 2.13, 2.30, 2.53, 2.66}) * std::pow(one_plus_z, -0.06);
  const double knee =
      column({2.57, 2.25, 2.05, 1.87, 1.59, 1.51, 1.46, 1.44, 1.41}) * std::pow(one_plus_z, -alpha);
  const double cutoff = column({1.19, 1.27, 1.34, 1.45, 1.58, 1.80, 1.97, 2.24, 2.44});
  return amplitude * (std::pow(sigma / knee, -slope) + 1) * std::exp(-cutoff / square(sigma));
}

}  // namespace

double virial_overdensity(const Background& background, double a) {
  const double x = background.Omega_m() / (cube(a) * square(background.E(a))) - 1;
  const bool flat = std::abs(background.cosmology().Omega_k) <= std::abs(background.Omega_de());
  return 18 * pi * pi + (flat ? 82 * x - 39 * x * x : 60 * x - 32 * x * x);
}

TinkerMassFunction::TinkerMassFunction(const LinearPower& power, const Background& background, double a,
                                       double lightest, double heaviest)
    : a_(a),
      mean_density_(background.cosmology().Omega_cb() * constants::rho_crit0),
      k_min_(power.k_min()),
      k_max_(power.k_max()) {
  const double growth = Growth(background).D(a);
  const std::vector<double> ln_mass = linear_range(std::log(lightest) - 2, std::log(heaviest) + 2, 32);
  std::vector<double> ln_sigma(ln_mass.size());
  std::ranges::transform(ln_mass, ln_sigma.begin(), [&](double x) {
    return std::log(growth * power.sigma(lagrangian_radius(std::exp(x))));
  });
  ln_sigma_ = Spline(ln_mass, ln_sigma);
}

double TinkerMassFunction::lagrangian_radius(double mass) const {
  return std::cbrt(3 * mass / (4 * pi * mean_density_));
}

double TinkerMassFunction::operator()(double mass, double overdensity) const {
  const double radius = lagrangian_radius(mass);
  if (k_max_ * radius < 5 || k_min_ * radius > 0.2) return std::numeric_limits<double>::quiet_NaN();
  const double ln_mass = std::log(mass);
  return -ln_sigma_.slope(ln_mass) * mean_density_ / mass *
         tinker_multiplicity(std::exp(ln_sigma_(ln_mass)), a_, overdensity);
}

}  // namespace ylem
