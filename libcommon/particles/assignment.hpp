// Moves mass from points to a mesh and fields back, with cubic B-spline clouds.
//
// The points are handled in patches: tree nodes with a private block of cells around them. A block fits
// the cache and needs no locks. Its planes are added to the mesh, or read from it, on whichever rank
// holds them, in a fixed order.
#pragma once

#include <span>
#include <vector>

#include "numerics/mesh.hpp"
#include "particles/tree.hpp"

namespace ylem {

class MeshAssignment {
 public:
  /// A point at x [boxes] is placed at x * side + shift, in cells.
  MeshAssignment(const Points& points, const Tree& tree, int side, const Vec3& shift);

  /// Sets each cell to the mass in it. Collective.
  void deposit(Mesh& mesh) const;

  /// Adds to `gradient` that of the mesh, per cell, times `factor`; and unless `value` is empty, the
  /// mesh's value to it. Collective.
  void sample(const Mesh& mesh, double factor, Array3<float>& gradient, std::span<float> value) const;

  /// The Fourier transform of the cloud along one axis, at k radians per cell.
  [[nodiscard]] static double window(double k);

  /// Memory for the blocks on one rank.
  [[nodiscard]] static double bytes();

 private:
  struct Patch {
    Index node;
    std::array<int, 3> corner;  ///< in the mesh, wrapped
    std::array<int, 3> size;
    std::array<float, 3> origin;  ///< the node's centre, from the corner
    std::size_t start;            ///< in its round's cells
  };
  struct Round {
    std::vector<Patch> patches;
    std::size_t cells = 0;
  };

  template <class Visit>
  void for_each_sheet(const Patch& patch, Visit visit) const;
  template <class Visit>
  void for_each_batch(const Patch& patch, Visit visit) const;

  const Points& points_;
  const Tree& tree_;
  int side_;
  std::vector<Round> rounds_;  ///< of bounded memory, and as many on every rank
};

}  // namespace ylem
