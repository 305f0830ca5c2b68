#include "ic-gen/spectrum.hpp"

#include <algorithm>
#include <cmath>

#include "core/constants.hpp"
#include "core/error.hpp"
#include "core/text.hpp"
#include "io/text_file.hpp"

namespace ylem {

const std::vector<std::string>& spectrum_names() {
  static const std::vector<std::string> names{"eisenstein-hu", "bbks", "bbks-hot", "bbks-warm", "power-law"};
  return names;
}

bool is_table(const SpectrumOptions& options) {
  return std::ranges::count(spectrum_names(), lower_case(options.name)) == 0;
}

TableSpectrum choose_spectrum(const SpectrumOptions& options, const Background& background) {
  if (is_table(options)) {
    if (!std::filesystem::exists(options.name)) {
      throw InputError("--spectrum {}: no such file, and not one of {}", options.name,
                       join(spectrum_names()));
    }
    const std::vector<std::string> lines = read_lines(options.name);
    return about_file(options.name, [&] {
      return spectrum_from_table(parse_table(lines), background, options.table_redshift);
    });
  }
  const std::string name = lower_case(options.name);
  const TransferFunction transfer = name == "bbks"       ? bbks_cold(background)
                                    : name == "bbks-hot" ? bbks_hot(background)
                                    : name == "bbks-warm"
                                        ? bbks_warm(background, options.warm_degrees_of_freedom)
                                        : eisenstein_hu(background);
  const LinearPower fitted = fitted_power(background, transfer);
  return {name == "power-law" ? power_law(options.index, fitted.sigma(8)) : fitted, name};
}

LinearPower power_law(double index, double sigma8) {
  // The integral of x^n j1(x)^2 is one of Weber and Schafheitlin's.
  const double lambda = 1 - index;
  const double integral =
      pi / 2 * std::tgamma(lambda) * std::tgamma(2 - lambda / 2) /
      (std::pow(2, lambda) * square(std::tgamma((1 + lambda) / 2)) * std::tgamma(2 + lambda / 2));
  const double amplitude = square(sigma8) * 2 * pi * pi * std::pow(8, index + 3) / (9 * integral);
  const std::vector<double> k = geometric_range(1e-7, 1e7, 57);
  std::vector<double> P(k.size());
  std::ranges::transform(k, P.begin(),
                         [&](double wavenumber) { return amplitude * std::pow(wavenumber, index); });
  return {k, P};
}

void require_coverage(const LinearPower& power, double box, int side) {
  const int highest_mode = (side - 1) / 2;
  const double lowest = 2 * pi / box;
  const double highest = std::sqrt(3.0) * highest_mode * lowest;
  if (power.k_min() > lowest || power.k_max() < highest) {
    throw InputError(
        "the spectrum covers k = {:.4g} to {:.4g} h/Mpc, but this box needs {:.4g} to {:.4g}; extend the "
        "table, or change --box or --n",
        power.k_min(), power.k_max(), lowest, highest);
  }
}

}  // namespace ylem
