#include "nbody-hydro/time_factors.hpp"

#include <cmath>

#include "core/constants.hpp"
#include "numerics/quadrature.hpp"

namespace ylem {

TimeFactors::TimeFactors(const Cosmology& cosmology, double mass_ratio)
    : background_(cosmology),
      growth_(background_),
      Omega_particles_(cosmology.Omega_cb() * (std::abs(mass_ratio - 1) < 1e-3 ? mass_ratio : 1)) {}

double TimeFactors::drift_rate(double ln_a) const {
  const double a = std::exp(ln_a);
  return 1 / (a * a * background_.H(a));
}

// A particle that the growing mode displaces by D(a) has this momentum and this acceleration.
double TimeFactors::mode_momentum(double ln_a) const {
  const double a = std::exp(ln_a);
  return growth_.f(a) * growth_.D(a) / drift_rate(ln_a);
}

double TimeFactors::mode_acceleration(double ln_a) const {
  return 1.5 * Omega_particles_ * square(constants::H0) * growth_.D(std::exp(ln_a));
}

double TimeFactors::opening_kick(Interval step) const {
  return (mode_momentum(step.middle()) - mode_momentum(step.begin)) / mode_acceleration(step.begin);
}

double TimeFactors::closing_kick(Interval step) const {
  return (mode_momentum(step.end) - mode_momentum(step.middle())) / mode_acceleration(step.end);
}

double TimeFactors::drift(Interval part, Interval whole) const {
  const auto plain = [&](Interval interval) {
    return integrate([&](double ln_a) { return drift_rate(ln_a); }, interval.begin, interval.end);
  };
  const double growth = growth_.D(std::exp(whole.end)) - growth_.D(std::exp(whole.begin));
  return growth / mode_momentum(whole.middle()) * plain(part) / plain(whole);
}

}  // namespace ylem
