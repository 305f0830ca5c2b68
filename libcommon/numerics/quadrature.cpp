#include "numerics/quadrature.hpp"

#include <gsl/gsl_integration.h>

namespace ylem {

double integrate(const std::function<double(double)>& f, double a, double b, int panels) {
  static const gsl_integration_glfixed_table* const rule = gsl_integration_glfixed_table_alloc(16);
  const double width = (b - a) / panels;
  double sum = 0;
  for (int panel = 0; panel < panels; ++panel) {
    for (std::size_t i = 0; i < rule->n; ++i) {
      double node = 0;
      double weight = 0;
      gsl_integration_glfixed_point(0, 1, i, &node, &weight, rule);
      sum += weight * f(a + (panel + node) * width);
    }
  }
  return sum * width;
}

}  // namespace ylem
