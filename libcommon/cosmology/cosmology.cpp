#include "cosmology/cosmology.hpp"

#include "core/error.hpp"

namespace ylem {
namespace {

void require_range(std::string_view name, double value, double lowest, double highest,
                   std::string_view hint = "") {
  if (value >= lowest && value <= highest) return;
  throw InputError("{} = {:g} must be from {:g} to {:g}{}{}", name, value, lowest, highest,
                   hint.empty() ? "" : ": ", hint);
}

}  // namespace

const std::vector<CosmologyKey>& cosmology_keys() {
  static const std::vector<CosmologyKey> keys{
      {"h", &Cosmology::h, 0.1, 2, true, "it is the Hubble constant over 100 km/s/Mpc"},
      {"Omega_b", &Cosmology::Omega_b, 0, 2, true, "it is a share of the critical density"},
      {"Omega_cdm", &Cosmology::Omega_cdm, 0, 5, true, "it is a share of the critical density"},
      {"n_s", &Cosmology::n_s, -3, 4, true, ""},
      {"Omega_k", &Cosmology::Omega_k, -5, 2, false, ""},
      {"w0", &Cosmology::w0, -5, 0, false, ""},
      {"wa", &Cosmology::wa, -10, 5, false, ""},
      {"T_cmb", &Cosmology::T_cmb, 0, 10, false, "it is in kelvin"},
      {"N_eff", &Cosmology::N_eff, 0, 20, false, ""},
      {"Y_He", &Cosmology::Y_He, 0, 0.9, false, "it is a mass fraction"},
      {"tau_reio", &Cosmology::tau_reio, 0, 2, false, ""},
      {"r", &Cosmology::r, 0, 10, false, ""},
  };
  return keys;
}

void validate(const Cosmology& cosmology) {
  for (const CosmologyKey& key : cosmology_keys()) {
    require_range(key.name, cosmology.*key.member, key.lowest, key.highest, key.hint);
  }
  require_range("Omega_b + Omega_cdm", cosmology.Omega_cb(), 1e-3, 5);
  if (cosmology.A_s && cosmology.sigma8) throw InputError("both A_s and sigma8 are given; keep one of them");
  if (cosmology.A_s) require_range("A_s", *cosmology.A_s, 1e-20, 1e-5, "Planck's is 2.1e-9");
  if (cosmology.sigma8) require_range("sigma8", *cosmology.sigma8, 1e-6, 10);
  for (const double mass : cosmology.m_nu) require_range("m_nu", mass, 0, 1000, "it is in eV");
  if (!cosmology.m_nu.empty() && cosmology.T_cmb == 0) {
    throw InputError("m_nu needs T_cmb above 0, which sets the number of neutrinos");
  }
  // The margin lets three massive species go with N_eff = 3.044 or 3.04.
  const double counted = massive_neutrino_N_eff * static_cast<double>(cosmology.m_nu.size());
  if (cosmology.N_eff < counted - 1e-3) {
    throw InputError("N_eff = {:g} is less than the {:.4f} that the species of m_nu count for",
                     cosmology.N_eff, counted);
  }
  if (cosmology.w0 + cosmology.wa > 0) {
    throw InputError("w0 + wa = {:g} lets dark energy outweigh matter at early times; it must be 0 or less",
                     cosmology.w0 + cosmology.wa);
  }
}

Cosmology header_cosmology(double h, double Omega_m, double Omega_b, double Omega_lambda) {
  Cosmology cosmology;
  cosmology.h = h;
  cosmology.Omega_b = Omega_b;
  cosmology.Omega_cdm = Omega_m - Omega_b;
  cosmology.Omega_k = 1 - Omega_m - Omega_lambda;
  cosmology.T_cmb = 0;
  return cosmology;
}

}  // namespace ylem
