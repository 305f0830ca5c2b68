#include "powerspec/two_point.hpp"

#include <cmath>

#include "core/constants.hpp"
#include "core/mpi.hpp"

namespace ylem {
namespace {

/// Sums over the shells of one plane, or of all.
class ShellSums {
 public:
  ShellSums(int side, std::optional<int> line_of_sight)
      : shells_(side / 2 - 1), line_of_sight_(line_of_sight), sums_(columns * shells_) {}

  void add(Mode point, double weight, double value) {
    if (point.norm2() == 0 || point.norm2() > shells_ * (shells_ + 1)) return;
    const double radius = std::sqrt(point.norm2());
    double* sum = &sums_[columns * static_cast<std::size_t>(radius - 0.5)];
    sum[0] += weight;
    sum[1] += weight * radius;
    sum[2] += weight * value;
    if (!line_of_sight_) return;
    const double mu2 = square(point[*line_of_sight_] / radius);
    sum[3] += weight * value * 5 * (1.5 * mu2 - 0.5);
    sum[4] += weight * value * 9 * ((35 * mu2 - 30) * mu2 + 3) / 8;
  }

  void add(const ShellSums& other) { std::ranges::transform(sums_, other.sums_, sums_.begin(), std::plus{}); }

  /// Over all ranks.
  [[nodiscard]] Shells means(double radius_unit, double value_unit) {
    mpi::sum_in_place(sums_);
    Shells shells;
    for (std::size_t at = 0; at < sums_.size(); at += columns) {
      shells.count.push_back(std::llround(sums_[at]));
      shells.radius.push_back(radius_unit * sums_[at + 1] / sums_[at]);
      for (std::size_t l = 0; l < (line_of_sight_ ? 3 : 1); ++l) {
        shells.multipoles[l].push_back(value_unit * sums_[at + 2 + l] / sums_[at]);
      }
    }
    return shells;
  }

 private:
  static constexpr std::size_t columns = 5;
  int shells_;
  std::optional<int> line_of_sight_;
  std::vector<double> sums_;
};

/// Runs `add_plane(plane, sums)` on threads and adds up the planes in order.
template <class AddPlane>
ShellSums sum_over_planes(const Mesh& mesh, std::optional<int> line_of_sight, AddPlane add_plane) {
  ShellSums total(mesh.side(), line_of_sight);
  std::vector<ShellSums> by_plane(mesh.planes(), total);
  mesh.for_each_plane([&](int plane) { add_plane(plane, by_plane[plane - mesh.first_plane()]); });
  for (const ShellSums& sums : by_plane) total.add(sums);
  return total;
}

}  // namespace

TwoPoint two_point_statistics(const Mesh& first, const Mesh& second, double box,
                              std::optional<int> line_of_sight) {
  const int side = first.side();
  Mesh product(side);
  ShellSums power = sum_over_planes(product, line_of_sight, [&](int plane, ShellSums& sums) {
    product.for_modes_in_plane(plane, [&](Mode mode, std::size_t i) {
      const float value = (first.mode_at(i) * std::conj(second.mode_at(i))).real();
      product.mode_at(i) = value;
      sums.add(mode, mode.z == 0 ? 1 : 2, value);
    });
  });
  product.to_real();
  ShellSums correlation = sum_over_planes(product, line_of_sight, [&](int x, ShellSums& sums) {
    for (int y = 0; y < side; ++y) {
      for (int z = 0; z < side; ++z) {
        sums.add({product.wavenumber(x), product.wavenumber(y), product.wavenumber(z)}, 1,
                 product.row(x, y)[z]);
      }
    }
  });
  return {power.means(2 * pi / box, cube(box)), correlation.means(box / side, 1)};
}

}  // namespace ylem
