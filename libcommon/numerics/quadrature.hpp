// Definite integrals of smooth functions, on GSL's Gauss-Legendre rule.
#pragma once

#include <functional>

namespace ylem {

/// The integral of `f` from `a` to `b`, by a 16-point rule on each of `panels` equal pieces.
[[nodiscard]] double integrate(const std::function<double(double)>& f, double a, double b, int panels = 1);

}  // namespace ylem
