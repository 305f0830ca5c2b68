// Linear spectra from text files: k and P, or the transfer functions of CLASS or CAMB.
#pragma once

#include <optional>
#include <string>

#include "cosmology/linear_power.hpp"
#include "io/text_table.hpp"

namespace ylem {

struct TableSpectrum {
  LinearPower power;  ///< today
  std::string kind;
};

/// Tells the kind of table from its titles and columns. A k-P table is used as it stands; transfer
/// functions take n_s and the amplitude from the cosmology. A table for a redshift above 0, which is
/// `redshift` or else what its titles state, is grown to today.
[[nodiscard]] TableSpectrum spectrum_from_table(TextTable table, const Background& background,
                                                std::optional<double> redshift);

}  // namespace ylem
