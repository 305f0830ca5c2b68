// Physical constants and Ylem's internal units: comoving Mpc/h, 1e10 Msun/h and km/s.
#pragma once

#include <numbers>

namespace ylem {

using std::numbers::pi;

/// CODATA 2018.
namespace cgs {
inline constexpr double c = 2.99792458e10;
inline constexpr double G = 6.6743e-8;
inline constexpr double k_B = 1.380649e-16;
inline constexpr double h_planck = 6.62607015e-27;
inline constexpr double eV = 1.602176634e-12;
inline constexpr double m_proton = 1.67262192e-24;
inline constexpr double a_radiation = 7.565733e-15;
}  // namespace cgs

/// The internal units in cgs, without their powers of h. The values are GADGET's, so that files agree.
namespace units {
inline constexpr double length = 3.085678e24;
inline constexpr double mass = 1.989e43;
inline constexpr double velocity = 1e5;
inline constexpr double solar_masses = 1e10;  ///< Msun/h in one mass unit
}  // namespace units

/// In internal units.
namespace constants {
inline constexpr double c = cgs::c / units::velocity;
inline constexpr double G = cgs::G * units::mass / (units::length * units::velocity * units::velocity);
inline constexpr double H0 = 100.0;
inline constexpr double rho_crit0 = 3.0 * H0 * H0 / (8.0 * pi * G);
inline constexpr double hydrogen_fraction = 0.76;  ///< by mass, where a file says no more
}  // namespace constants

template <class T>
[[nodiscard]] constexpr T square(T x) {
  return x * x;
}

template <class T>
[[nodiscard]] constexpr T cube(T x) {
  return x * x * x;
}

}  // namespace ylem
