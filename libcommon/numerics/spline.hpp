// Cubic splines through tabulated points, on GSL. Evaluation is safe from many threads.
#pragma once

#include <memory>
#include <vector>

namespace ylem {

class Spline {
 public:
  /// `natural` is the smoothest; `monotone` (Steffen) never overshoots between points.
  enum class Kind { natural, monotone };

  Spline() = default;
  /// `x` must increase strictly. Two points give a straight line.
  Spline(const std::vector<double>& x, const std::vector<double>& y, Kind kind = Kind::natural);

  /// Beyond the table these give the values at its end: callers check the range.
  [[nodiscard]] double operator()(double x) const;
  [[nodiscard]] double slope(double x) const;

 private:
  struct Table;
  std::shared_ptr<const Table> table_;
};

/// `count` values from `first` to `last`, both included, evenly spaced or in equal ratios.
[[nodiscard]] std::vector<double> linear_range(double first, double last, int count);
[[nodiscard]] std::vector<double> geometric_range(double first, double last, int count);

}  // namespace ylem
