#include "particles/assignment.hpp"

#include <utility>

#include "core/constants.hpp"
#include "core/mpi.hpp"
#include "particles/cloud_kernel.hpp"

namespace ylem {
namespace {

constexpr float widest_patch = 32;  // cells
constexpr std::size_t fullest_patch = 8192;

std::size_t cells_per_round() { return (std::size_t{3} << 18) * thread_count(); }

/// One plane of a patch's block: a rectangle that may wrap around the mesh.
struct Sheet {
  int x, y, z;
  int rows, row_length;

  [[nodiscard]] std::size_t cells() const { return static_cast<std::size_t>(rows) * row_length; }

  /// Calls `visit(in_mesh, offset_in_sheet, length)` for stretches that are contiguous in both.
  template <class AnyMesh, class Visit>
  void for_each_stretch(AnyMesh& mesh, Visit visit) const {
    std::size_t offset = 0;
    for (int j = 0, mesh_y = y; j < rows; ++j, mesh_y = mesh_y + 1 == mesh.side() ? 0 : mesh_y + 1) {
      for (int left = row_length, mesh_z = z; left > 0; mesh_z = 0) {
        const int length = std::min(left, mesh.side() - mesh_z);
        visit(mesh.row(x, mesh_y) + mesh_z, offset, length);
        offset += length;
        left -= length;
      }
    }
  }

  void add_to(Mesh& mesh, const float* values) const {
    for_each_stretch(mesh, [&](float* __restrict cell, std::size_t offset, int length) {
      for (int k = 0; k < length; ++k) cell[k] += values[offset + k];
    });
  }

  void read_from(const Mesh& mesh, float* values) const {
    for_each_stretch(mesh, [&](const float* cell, std::size_t offset, int length) {
      std::copy_n(cell, length, values + offset);
    });
  }
};

/// A sheet and where its values are.
struct PlacedSheet {
  Sheet sheet;
  float* values;
};

/// Lays out the `sheets` of each rank one after another in its `values`.
std::vector<PlacedSheet> place(const mpi::Parcels<Sheet>& sheets, mpi::Parcels<float>& values) {
  std::vector<PlacedSheet> placed;
  for (std::size_t rank = 0; rank < sheets.size(); ++rank) {
    std::size_t cells = 0;
    for (const Sheet& sheet : sheets[rank]) cells += sheet.cells();
    values[rank].resize(cells);
    float* next = values[rank].data();
    for (const Sheet& sheet : sheets[rank])
      placed.push_back({sheet, std::exchange(next, next + sheet.cells())});
  }
  return placed;
}

}  // namespace

MeshAssignment::MeshAssignment(const Points& points, const Tree& tree, int side, const Vec3& shift)
    : points_(points), tree_(tree), side_(side), rounds_(1) {
  for (const Index node : tree.cover(fullest_patch, widest_patch / static_cast<float>(side))) {
    if (rounds_.back().cells > cells_per_round()) rounds_.emplace_back();
    Patch patch{node, {}, {}, {}, rounds_.back().cells};
    for (int axis = 0; axis < 3; ++axis) {
      constexpr double rounding = 0.01;
      const double centre = box_fraction(tree[node].bounds.centre[axis]) * side + shift[axis];
      const double half = static_cast<double>(tree[node].bounds.half[axis]) * side + rounding;
      const int first = static_cast<int>(std::floor(centre - half)) - 1;
      patch.size[axis] = static_cast<int>(std::floor(centre + half)) + 3 - first;
      patch.origin[axis] = static_cast<float>(centre - first);
      patch.corner[axis] = (first % side + side) % side;
    }
    rounds_.back().cells += static_cast<std::size_t>(patch.size[0]) * patch.size[1] * patch.size[2];
    rounds_.back().patches.push_back(patch);
  }
  rounds_.resize(static_cast<std::size_t>(mpi::max(static_cast<double>(rounds_.size()))));
}

double MeshAssignment::window(double k) { return k == 0 ? 1 : square(square(std::sin(k / 2) / (k / 2))); }

double MeshAssignment::bytes() { return 3.0 * sizeof(float) * static_cast<double>(cells_per_round()); }

/// Calls `visit(sheet, start)` with the place of each sheet among its round's cells.
template <class Visit>
void MeshAssignment::for_each_sheet(const Patch& patch, Visit visit) const {
  for (int i = 0; i < patch.size[0]; ++i) {
    const Sheet sheet{(patch.corner[0] + i) % side_, patch.corner[1], patch.corner[2], patch.size[1],
                      patch.size[2]};
    visit(sheet, patch.start + i * sheet.cells());
  }
}

/// Calls `visit(list, first)` for the patch's points, a few at a time so that the list stays in cache.
template <class Visit>
void MeshAssignment::for_each_batch(const Patch& patch, Visit visit) const {
  constexpr Index batch = 256;
  const Node& node = tree_[patch.node];
  SourceList list;
  for (Index first = node.begin; first < node.end; first += batch) {
    list.restart(node.bounds.centre, static_cast<float>(side_));
    list.add(points_, std::array{Run{first, std::min(first + batch, node.end)}});
    visit(list, first);
  }
}

void MeshAssignment::deposit(Mesh& mesh) const {
  mesh.clear();
  Array<float> cells;
  for (const Round& round : rounds_) {
    cells.clear();
    cells.resize(round.cells);
    parallel_tasks(round.patches.size(), [&](std::size_t p) {
      const Patch& patch = round.patches[p];
      for_each_sheet(patch,
                     [&](Sheet sheet, std::size_t at) { std::fill_n(&cells[at], sheet.cells(), 0.0F); });
      for_each_batch(patch, [&](const SourceList& list, Index) {
        deposit_clouds(list, {&cells[patch.start], patch.size, patch.origin});
      });
    });

    std::vector<std::vector<PlacedSheet>> by_plane(mesh.planes());
    const auto file = [&](PlacedSheet placed) {
      by_plane[placed.sheet.x - mesh.first_plane()].push_back(placed);
    };
    mpi::Parcels<Sheet> sheets(mpi::size());
    mpi::Parcels<float> values(mpi::size());
    for (const Patch& patch : round.patches) {
      for_each_sheet(patch, [&](Sheet sheet, std::size_t at) {
        const int owner = mesh.owner(sheet.x);
        if (owner == mpi::rank()) return file({sheet, &cells[at]});
        sheets[owner].push_back(sheet);
        values[owner].insert(values[owner].end(), &cells[at], &cells[at] + sheet.cells());
      });
    }
    values = mpi::exchange(values);
    std::ranges::for_each(place(mpi::exchange(sheets), values), file);
    mesh.for_each_plane([&](int plane) {
      for (const PlacedSheet& placed : by_plane[plane - mesh.first_plane()])
        placed.sheet.add_to(mesh, placed.values);
    });
  }
}

void MeshAssignment::sample(const Mesh& mesh, double factor, Array3<float>& gradient,
                            std::span<float> value) const {
  Array<float> cells;
  for (const Round& round : rounds_) {
    cells.clear();
    cells.resize(round.cells);
    mpi::Parcels<Sheet> wanted(mpi::size());
    mpi::Parcels<std::size_t> wanted_at(mpi::size());
    for (const Patch& patch : round.patches) {
      for_each_sheet(patch, [&](Sheet sheet, std::size_t at) {
        if (mesh.owner(sheet.x) == mpi::rank()) return;
        wanted[mesh.owner(sheet.x)].push_back(sheet);
        wanted_at[mesh.owner(sheet.x)].push_back(at);
      });
    }
    mpi::Parcels<float> values(mpi::size());
    const std::vector<PlacedSheet> asked = place(mpi::exchange(wanted), values);
    parallel_tasks(asked.size(), [&](std::size_t i) { asked[i].sheet.read_from(mesh, asked[i].values); });
    values = mpi::exchange(values);
    const std::vector<PlacedSheet> answers = place(wanted, values);
    const std::vector<std::size_t> answer_at = mpi::joined(wanted_at);
    parallel_tasks(answers.size(), [&](std::size_t i) {
      std::copy_n(answers[i].values, answers[i].sheet.cells(), &cells[answer_at[i]]);
    });

    parallel_tasks(round.patches.size(), [&](std::size_t p) {
      const Patch& patch = round.patches[p];
      for_each_sheet(patch, [&](Sheet sheet, std::size_t at) {
        if (mesh.owner(sheet.x) == mpi::rank()) sheet.read_from(mesh, &cells[at]);
      });
      for_each_batch(patch, [&](const SourceList& list, Index first) {
        sample_clouds(list, {&cells[patch.start], patch.size, patch.origin},
                      {{&gradient[0][first], &gradient[1][first], &gradient[2][first]},
                       static_cast<float>(factor),
                       value.empty() ? nullptr : &value[first]});
      });
    });
  }
}

}  // namespace ylem
