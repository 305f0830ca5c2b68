// The split of Newton's force between a mesh and a tree.
//
// The mesh carries the field of a ball of radius `range` with density proportional to (1 - x^2)^n, where
// x = r / range. What is left for the tree is then exactly zero beyond the range, and inside it is
// Newton's law less a polynomial in x^2: no tables, no special functions and no truncation error.
#pragma once

#include <array>

namespace ylem::force_split {

/// Lower powers leave ripples in Fourier space, which the harmonics of a particle lattice pick up.
inline constexpr int n = 5;

/// The ball's field is x times this polynomial in x^2, lowest power first, in units of G m / range^2.
inline constexpr std::array<double, n + 1> field = [] {
  std::array<double, n + 1> terms{};
  double binomial = 1;
  double at_edge = 0;
  for (int j = 0; j <= n; ++j) {
    terms[j] = binomial / (2 * j + 3);
    at_edge += terms[j];
    binomial *= -static_cast<double>(n - j) / (j + 1);
  }
  for (double& term : terms) term /= at_edge;
  return terms;
}();

/// The depth of its potential, likewise, in units of G m / range.
inline constexpr std::array<double, n + 2> depth = [] {
  std::array<double, n + 2> terms{1};
  for (int j = 0; j <= n; ++j) {
    terms[j + 1] = -field[j] / (2 * j + 2);
    terms[0] -= terms[j + 1];
  }
  return terms;
}();

/// Its mean square radius, in units of range^2.
inline constexpr double mean_square_radius = 3.0 / (2 * n + 5);

/// Its Fourier transform at k times the range.
[[nodiscard]] double transform(double k_range);

}  // namespace ylem::force_split
