// The choice of linear spectrum.
#pragma once

#include <optional>
#include <string>

#include "ic-gen/spectrum_table.hpp"

namespace ylem {

struct SpectrumOptions {
  std::string name = "eisenstein-hu";  ///< or a table's path
  double index = -2;
  double warm_degrees_of_freedom = 100;
  std::optional<double> table_redshift;
};

[[nodiscard]] const std::vector<std::string>& spectrum_names();
[[nodiscard]] bool is_table(const SpectrumOptions& options);

[[nodiscard]] TableSpectrum choose_spectrum(const SpectrumOptions& options, const Background& background);

/// P proportional to k^index, for -3 < index < 1.
[[nodiscard]] LinearPower power_law(double index, double sigma8);

/// Throws an InputError unless the spectrum covers every mode of `side`^3 particles in `box` [Mpc/h].
void require_coverage(const LinearPower& power, double box, int side);

}  // namespace ylem
