#include "cosmology/linear_power.hpp"

#include <algorithm>
#include <cmath>

#include "core/constants.hpp"
#include "cosmology/growth.hpp"
#include "numerics/quadrature.hpp"

namespace ylem {
namespace {

double top_hat(double x) { return x < 1e-2 ? 1 - x * x / 10 : 3 * (std::sin(x) - x * std::cos(x)) / cube(x); }

}  // namespace

LinearPower::LinearPower(std::vector<double> k, std::vector<double> P) : k_(std::move(k)), P_(std::move(P)) {
  // A spline that does not overshoot keeps a sharp cutoff, or a row of zeros, from ringing.
  constexpr double nothing = 1e-200;
  std::vector<double> ln_k(k_.size());
  std::vector<double> ln_P(k_.size());
  std::ranges::transform(k_, ln_k.begin(), [](double value) { return std::log(value); });
  std::ranges::transform(P_, ln_P.begin(), [&](double value) { return std::log(std::max(value, nothing)); });
  ln_P_ = Spline(ln_k, ln_P, Spline::Kind::monotone);
}

double LinearPower::operator()(double k) const {
  constexpr double rounding = 1 + 1e-9;
  return k * rounding < k_min() || k > k_max() * rounding ? 0 : std::exp(ln_P_(std::log(k)));
}

double LinearPower::sigma(double radius) const {
  // Far out the window's oscillations are replaced by their mean. A zero of sin(2x) is the place to switch.
  const double k_switch = std::clamp(32 * pi / radius, k_min(), k_max());
  const auto per_ln_k = [&](double ln_k) {
    const double k = std::exp(ln_k);
    const double x = k * radius;
    return cube(k) * (*this)(k) * (k < k_switch ? square(top_hat(x)) : 4.5 / square(x * x));
  };
  const double variance = integrate(per_ln_k, std::log(k_min()), std::log(k_switch), 96) +
                          integrate(per_ln_k, std::log(k_switch), std::log(k_max()), 4);
  return std::sqrt(variance / (2 * pi * pi));
}

LinearPower LinearPower::scaled(double factor) const {
  std::vector<double> P = P_;
  for (double& value : P) value *= factor;
  return {k_, P};
}

double power_from_response(const Cosmology& cosmology, double k, double response) {
  constexpr double pivot = 0.05;  // 1/Mpc
  const double curvature =
      cosmology.A_s.value_or(2e-9) * std::pow(k * cosmology.h / pivot, cosmology.n_s - 1);
  return 2 * pi * pi / cube(k) * curvature * square(response);
}

double large_scale_response(const Background& background) {
  // Under matter, delta = (2/5) (ck/H0)^2 a / Omega_m. Neutrinos cluster on these scales, so the later
  // growth is that of a universe where they are cold.
  Cosmology cold = background.cosmology();
  cold.Omega_cdm += background.Omega_nu();
  cold.m_nu.clear();
  cold.T_cmb = 0;
  constexpr double early = 1e-6;
  const double growth = early / Growth(Background(cold)).D(early);
  return 0.4 * square(constants::c / constants::H0) * growth / background.Omega_m();
}

LinearPower fitted_power(const Background& background, const TransferFunction& transfer) {
  const Cosmology& cosmology = background.cosmology();
  const double response = large_scale_response(background);
  const std::vector<double> k = geometric_range(1e-5, 1e5, 2001);
  std::vector<double> P(k.size());
  std::ranges::transform(k, P.begin(), [&](double wavenumber) {
    return power_from_response(cosmology, wavenumber, response * square(wavenumber) * transfer(wavenumber));
  });
  const LinearPower power(k, P);
  return cosmology.sigma8 ? power.scaled(square(*cosmology.sigma8 / power.sigma(8))) : power;
}

}  // namespace ylem
