#include "cosmology/transfer_fits.hpp"

#include <cmath>

#include "core/constants.hpp"

namespace ylem {
namespace {

using std::pow;

/// Lengths are in Mpc here, as in the paper, whose equation numbers these are.
class EisensteinHu {
 public:
  explicit EisensteinHu(const Background& background) : h_(background.cosmology().h) {
    const Cosmology& cosmology = background.cosmology();
    const double theta = (cosmology.T_cmb > 0 ? cosmology.T_cmb : Cosmology{}.T_cmb) / 2.7;
    const double omega_m = background.Omega_m() * h_ * h_;
    const double omega_b = std::max(cosmology.Omega_b, 1e-8) * h_ * h_;
    f_b_ = std::min(omega_b / omega_m, 1 - 1e-8);

    const double z_eq = 2.5e4 * omega_m / pow(theta, 4);  // 2
    k_eq_ = 7.46e-2 * omega_m / square(theta);            // 3
    const double b1 = 0.313 * pow(omega_m, -0.419) * (1 + 0.607 * pow(omega_m, 0.674));
    const double b2 = 0.238 * pow(omega_m, 0.223);
    const double z_drag =
        1291 * pow(omega_m, 0.251) / (1 + 0.659 * pow(omega_m, 0.828)) * (1 + b1 * pow(omega_b, b2));  // 4
    const auto R = [&](double z) { return 31.5e3 * omega_b / (pow(theta, 4) * z); };                   // 5
    horizon_ = 2 / (3 * k_eq_) * std::sqrt(6 / R(z_eq)) *
               std::log((std::sqrt(1 + R(z_drag)) + std::sqrt(R(z_drag) + R(z_eq))) /
                        (1 + std::sqrt(R(z_eq))));                                               // 6
    k_silk_ = 1.6 * pow(omega_b, 0.52) * pow(omega_m, 0.73) * (1 + pow(10.4 * omega_m, -0.95));  // 7

    const double a1 = pow(46.9 * omega_m, 0.670) * (1 + pow(32.1 * omega_m, -0.532));
    const double a2 = pow(12.0 * omega_m, 0.424) * (1 + pow(45.0 * omega_m, -0.582));
    alpha_c_ = pow(a1, -f_b_) * pow(a2, -cube(f_b_));  // 11
    beta_c_ = 1 / (1 + 0.944 / (1 + pow(458 * omega_m, -0.708)) *
                           (pow(1 - f_b_, pow(0.395 * omega_m, -0.0266)) - 1));  // 12

    const double y = (1 + z_eq) / (1 + z_drag);
    const double root = std::sqrt(1 + y);
    const double G = y * (-6 * root + (2 + 3 * y) * std::log((root + 1) / (root - 1)));  // 15
    alpha_b_ = 2.07 * k_eq_ * horizon_ * pow(1 + R(z_drag), -0.75) * G;                  // 14
    beta_node_ = 8.41 * pow(omega_m, 0.435);                                             // 23
    beta_b_ = 0.5 + f_b_ + (3 - 2 * f_b_) * std::sqrt(square(17.2 * omega_m) + 1);       // 24
  }

  double operator()(double k_in_h) const {
    const double k = k_in_h * h_;
    const double ks = k * horizon_;
    const double blend = 1 / (1 + pow(ks / 5.4, 4));  // 18
    const double cold =
        std::lerp(pressureless(k, alpha_c_, beta_c_), pressureless(k, 1, beta_c_), blend);  // 17
    const double phase = ks / std::cbrt(1 + cube(beta_node_ / ks));                         // 22
    const double baryons = (pressureless(k, 1, 1) / (1 + square(ks / 5.2)) +
                            alpha_b_ / (1 + cube(beta_b_ / ks)) * std::exp(-pow(k / k_silk_, 1.4))) *
                           std::sin(phase) / phase;  // 21
    return std::lerp(cold, baryons, f_b_);           // 16
  }

 private:
  [[nodiscard]] double pressureless(double k, double alpha, double beta) const {  // 10, 19, 20
    const double q = k / (13.41 * k_eq_);
    const double logarithm = std::log(std::numbers::e + 1.8 * beta * q);
    return logarithm / (logarithm + (14.2 / alpha + 386 / (1 + 69.9 * pow(q, 1.08))) * q * q);
  }

  double h_, f_b_, k_eq_, horizon_, k_silk_, alpha_c_, beta_c_, alpha_b_, beta_b_, beta_node_;
};

/// The fits of BBKS are functions of q = k / shape.
double shape(const Background& background) { return background.Omega_m() * background.cosmology().h; }

}  // namespace

TransferFunction eisenstein_hu(const Background& background) { return EisensteinHu(background); }

TransferFunction bbks_cold(const Background& background) {
  return [gamma = shape(background)](double k) {
    const double q = k / gamma;
    return std::log1p(2.34 * q) / (2.34 * q) *
           pow(1 + 3.89 * q + square(16.1 * q) + cube(5.46 * q) + pow(6.71 * q, 4), -0.25);
  };
}

TransferFunction bbks_hot(const Background& background) {
  return [gamma = shape(background)](double k) {
    const double q = k / gamma;
    const double streaming = 2.6 * q;
    return std::exp(-0.16 * streaming - square(streaming) / 2) /
           (1 + 1.6 * q + pow(4.0 * q, 1.5) + square(0.92 * q));
  };
}

TransferFunction bbks_warm(const Background& background, double degrees_of_freedom) {
  return [gamma = shape(background), length = 0.2 * pow(degrees_of_freedom / 100, -4.0 / 3)](double k) {
    const double q = k / gamma;
    const double streaming = length * q;
    return std::exp(-streaming / 2 - square(streaming) / 2) / (1 + 1.7 * q + pow(4.3 * q, 1.5) + q * q);
  };
}

}  // namespace ylem
