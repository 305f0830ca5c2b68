#include "particles/force_split.hpp"

#include <gsl/gsl_sf_bessel.h>

namespace ylem::force_split {

double transform(double k_range) {
  if (k_range < 1e-3) return 1 - mean_square_radius * k_range * k_range / 6;
  double value = gsl_sf_bessel_jl(n + 1, k_range);
  for (int j = 0; j <= n; ++j) value *= (2 * j + 3) / k_range;
  return value;
}

}  // namespace ylem::force_split
