#include "numerics/ode.hpp"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_odeiv2.h>

#include <memory>

#include "core/error.hpp"

namespace ylem {

std::vector<std::vector<double>> solve_ode(const Derivative& derivative, std::vector<double> y,
                                           const std::vector<double>& times, double tolerance) {
  struct Problem {
    const Derivative& derivative;
    std::size_t size;
  } problem{derivative, y.size()};
  const auto call = [](double t, const double* state, double* slope, void* context) -> int {
    const auto& [function, size] = *static_cast<Problem*>(context);
    function(t, {state, size}, {slope, size});
    return GSL_SUCCESS;
  };
  const gsl_odeiv2_system system{call, nullptr, y.size(), &problem};
  // Errors are measured against both y and its change in a step, so a component may pass through zero.
  const std::unique_ptr<gsl_odeiv2_driver, decltype(&gsl_odeiv2_driver_free)> driver(
      gsl_odeiv2_driver_alloc_standard_new(&system, gsl_odeiv2_step_rk8pd,
                                           1e-3 * (times.back() - times.front()), 1e-300, tolerance, 1, 1),
      gsl_odeiv2_driver_free);

  std::vector<std::vector<double>> solution;
  double t = times.front();
  for (const double next : times) {
    if (next != t && gsl_odeiv2_driver_apply(driver.get(), &t, next, y.data()) != GSL_SUCCESS) {
      throw RunError("a differential equation could not be integrated past {:g}", t);
    }
    solution.push_back(y);
  }
  return solution;
}

}  // namespace ylem
