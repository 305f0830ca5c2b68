// Non-stiff ordinary differential equations, on GSL's adaptive Runge-Kutta of order 8.
#pragma once

#include <functional>
#include <span>
#include <vector>

namespace ylem {

using Derivative = std::function<void(double t, std::span<const double> y, std::span<double> dy_dt)>;

/// The solution at each of `times`, starting from `y` at the first. `tolerance` is relative.
[[nodiscard]] std::vector<std::vector<double>> solve_ode(const Derivative& derivative, std::vector<double> y,
                                                         const std::vector<double>& times, double tolerance);

}  // namespace ylem
