// The parameters of a universe, as a cosmology file gives them.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

namespace ylem {

struct Cosmology {
  double h = 0;
  double Omega_b = 0;
  double Omega_cdm = 0;
  double Omega_k = 0;
  double w0 = -1;  ///< dark energy has w = w0 + wa (1 - a), and closes the budget
  double wa = 0;
  double T_cmb = 2.7255;  ///< K; 0 means no radiation
  double N_eff = 3.044;
  std::vector<double> m_nu;  ///< eV, one for each massive species
  double Y_He = 0.2454;
  double n_s = 1;
  std::optional<double> A_s;  ///< at 0.05/Mpc. Another code's header gives neither this nor sigma8.
  std::optional<double> sigma8;
  double tau_reio = 0.0544;
  double r = 0;

  /// The matter that particles carry: cold matter and baryons.
  [[nodiscard]] double Omega_cb() const { return Omega_cdm + Omega_b; }
  [[nodiscard]] bool has_amplitude() const { return A_s || sigma8; }

  bool operator==(const Cosmology&) const = default;
};

/// A parameter that is always one number, with the closed range that is accepted.
struct CosmologyKey {
  std::string_view name;
  double Cosmology::*member;
  double lowest;
  double highest;
  bool required;
  std::string_view hint;  ///< for a value out of range
};

/// Every parameter but m_nu, A_s and sigma8.
[[nodiscard]] const std::vector<CosmologyKey>& cosmology_keys();

/// Throws an InputError that names the first parameter that is out of range.
void validate(const Cosmology& cosmology);

/// A universe of matter, curvature and Lambda without radiation, which is what a Gadget header states.
[[nodiscard]] Cosmology header_cosmology(double h, double Omega_m, double Omega_b, double Omega_lambda);

/// One massive species is a Fermi-Dirac gas at this share of T_cmb, and counts this much in N_eff.
inline constexpr double neutrino_temperature_ratio = 0.71611;
inline constexpr double massive_neutrino_N_eff = 1.013201;

}  // namespace ylem
