#include "numerics/spline.hpp"

#include <gsl/gsl_spline.h>

#include <algorithm>
#include <cmath>
#include <functional>

#include "core/error.hpp"

namespace ylem {

struct Spline::Table {
  std::unique_ptr<gsl_spline, decltype(&gsl_spline_free)> gsl;
  double first;
  double last;
};

Spline::Spline(const std::vector<double>& x, const std::vector<double>& y, Kind kind) {
  if (x.size() < 2 || x.size() != y.size() ||
      std::ranges::adjacent_find(x, std::greater_equal{}) != x.end()) {
    throw RunError("a spline needs two or more points in increasing order");
  }
  const gsl_interp_type* cubic = kind == Kind::natural ? gsl_interp_cspline : gsl_interp_steffen;
  gsl_spline* spline = gsl_spline_alloc(x.size() < 3 ? gsl_interp_linear : cubic, x.size());
  gsl_spline_init(spline, x.data(), y.data(), x.size());
  table_ = std::make_shared<const Table>(Table{{spline, gsl_spline_free}, x.front(), x.back()});
}

double Spline::operator()(double x) const {
  return gsl_spline_eval(table_->gsl.get(), std::clamp(x, table_->first, table_->last), nullptr);
}

double Spline::slope(double x) const {
  return gsl_spline_eval_deriv(table_->gsl.get(), std::clamp(x, table_->first, table_->last), nullptr);
}

std::vector<double> linear_range(double first, double last, int count) {
  std::vector<double> values(count);
  for (int i = 0; i < count; ++i) values[i] = std::lerp(first, last, static_cast<double>(i) / (count - 1));
  return values;
}

std::vector<double> geometric_range(double first, double last, int count) {
  std::vector<double> values = linear_range(std::log(first), std::log(last), count);
  for (double& value : values) value = std::exp(value);
  values.front() = first;
  values.back() = last;
  return values;
}

}  // namespace ylem
