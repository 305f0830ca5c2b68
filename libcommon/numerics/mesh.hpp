// A periodic cubic mesh of floats and its Fourier transform, in place, shared out among the ranks.
//
// Each rank holds a slab of planes. In real space a plane has one x and is indexed [y][z]. In Fourier
// space it has one ky and is indexed [kx][kz], with kz >= 0. FFTW does the transforms within a plane,
// which fits the cache; between the two forms the rows [i][j] and [j][i] trade places, which needs no
// second mesh however unevenly the planes divide. Plans are not timed, so results repeat to the bit.
#pragma once

#include <array>
#include <complex>
#include <functional>
#include <memory>
#include <vector>

#include "core/array.hpp"
#include "core/threads.hpp"

namespace ylem {

using Complex = std::complex<float>;

/// A wavevector in units of the fundamental, each component in (-n/2, n/2].
struct Mode {
  int x, y, z;
  [[nodiscard]] int norm2() const { return x * x + y * y + z * z; }
  [[nodiscard]] int operator[](int axis) const { return axis == 0 ? x : axis == 1 ? y : z; }
};

class Mesh {
 public:
  /// The values start undefined.
  explicit Mesh(int side);

  [[nodiscard]] static double bytes(int side) { return 4.0 * side * side * (side + 4); }
  /// The smallest side, not below `side`, that transforms fast.
  [[nodiscard]] static int fast_side(double side);

  [[nodiscard]] int side() const { return side_; }
  [[nodiscard]] int first_plane() const { return first_plane_; }
  [[nodiscard]] int planes() const { return planes_; }
  [[nodiscard]] int owner(int plane) const { return owner_[plane]; }

  /// A row along z, or kz. `plane` is counted over the whole mesh and must be one of this rank's.
  [[nodiscard]] float* row(int plane, int j) { return data_.data() + row_start(plane, j); }
  [[nodiscard]] const float* row(int plane, int j) const { return data_.data() + row_start(plane, j); }
  [[nodiscard]] Complex* modes(int plane, int j) { return reinterpret_cast<Complex*>(row(plane, j)); }
  [[nodiscard]] const Complex* modes(int plane, int j) const {
    return reinterpret_cast<const Complex*>(row(plane, j));
  }

  [[nodiscard]] int wavenumber(int index) const { return 2 * index <= side_ ? index : index - side_; }

  void clear();

  /// Sums of f(x) exp(-ikx) and of f(k) exp(ikx): neither divides by the number of cells. Collective.
  void to_fourier();
  void to_real();

  /// To Fourier space, through `filter(ky_plane)`, and back, with each plane filtered while it is in cache.
  void convolve(const std::function<void(int)>& filter);

  /// Runs `work(plane)` for this rank's planes, on threads.
  void for_each_plane(const std::function<void(int)>& work) const;

  /// Runs `visit(mode, index)` over one Fourier plane. `index` is for `mode_at`, here or in an equal mesh.
  template <class Visit>
  void for_modes_in_plane(int plane, Visit visit) const {
    for (int j = 0; j < side_; ++j) {
      const std::size_t start = row_start(plane, j) / 2;
      for (int z = 0; z <= side_ / 2; ++z) visit(Mode{wavenumber(j), wavenumber(plane), z}, start + z);
    }
  }

  template <class Visit>
  void for_each_mode(Visit visit) const {
    for_each_plane([&](int plane) { for_modes_in_plane(plane, visit); });
  }

  [[nodiscard]] Complex& mode_at(std::size_t index) {
    return reinterpret_cast<Complex*>(data_.data())[index];
  }
  [[nodiscard]] Complex mode_at(std::size_t index) const {
    return reinterpret_cast<const Complex*>(data_.data())[index];
  }

 private:
  struct Plans;

  [[nodiscard]] std::size_t row_start(int plane, int j) const {
    return (static_cast<std::size_t>(plane - first_plane_) * side_ + j) * row_length_;
  }
  void forward_in_planes();
  void backward_in_planes();
  void transpose();

  int side_;
  int first_plane_;
  int planes_;
  std::size_t row_length_;
  std::vector<int> owner_;
  Array<float> data_;
  std::shared_ptr<const Plans> plans_;
};

}  // namespace ylem
