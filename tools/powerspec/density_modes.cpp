#include "powerspec/density_modes.hpp"

#include "core/constants.hpp"
#include "particles/assignment.hpp"
#include "particles/domain.hpp"

namespace ylem {

Mesh density_modes(Particles& particles, int side) {
  share_out(particles);
  const Tree tree = sort_into_tree(particles, 64);
  const auto transformed = [&](double shift) {
    Mesh mesh(side);
    MeshAssignment(particles, tree, side, {shift, shift, shift}).deposit(mesh);
    mesh.to_fourier();
    return mesh;
  };
  Mesh modes = transformed(0);
  const Mesh shifted = transformed(0.5);

  std::vector<Complex> undo_shift;
  std::vector<float> undo_window;
  for (int k = -side / 2; k <= side / 2; ++k) {
    undo_shift.emplace_back(std::polar(1.0, pi * k / side));
    undo_window.push_back(static_cast<float>(1 / MeshAssignment::window(2 * pi * k / side)));
  }
  const auto product = [&](const auto& by_k, Mode mode) {
    return by_k[mode.x + side / 2] * by_k[mode.y + side / 2] * by_k[mode.z + side / 2];
  };
  const auto half_per_mass = static_cast<float>(0.5 / total_mass(particles));
  modes.for_each_mode([&](Mode mode, std::size_t i) {
    const Complex both = modes.mode_at(i) + shifted.mode_at(i) * product(undo_shift, mode);
    modes.mode_at(i) = mode.norm2() == 0 ? 0 : both * (half_per_mass * product(undo_window, mode));
  });
  return modes;
}

void move_to_redshift_space(Particles& particles, int axis, double box, double a, double H) {
  parallel_for(particles.size(), [&, per_momentum = 1 / (a * a * H * box)](std::size_t i) {
    particles.position[axis][i] += to_coordinate(per_momentum * particles.momentum[axis][i]);
  });
}

}  // namespace ylem
