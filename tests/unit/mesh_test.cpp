#include "numerics/mesh.hpp"

#include "cosmology/random_field.hpp"
#include "ic-gen/lpt.hpp"
#include "ic-gen/spectrum.hpp"
#include "powerspec/density_modes.hpp"
#include "samples.hpp"

namespace ylem {
namespace {

template <class Visit>
void for_own_modes(const Mesh& mesh, Visit visit) {
  for (int plane = 0; plane < mesh.planes(); ++plane)
    mesh.for_modes_in_plane(mesh.first_plane() + plane, visit);
}

TEST(MeshOnRanks, FindsAPlaneWaveAndReturnsIt) {
  for (const int side : {8, 11, 20}) {
    const auto wave = [&](int x, int y, int z) {
      return std::cos(2 * pi * (x - 3 * y + 2 * z) / side + 0.4);
    };
    const auto for_each_cell = [&](Mesh& mesh, auto visit) {
      for (int x = mesh.first_plane(); x < mesh.first_plane() + mesh.planes(); ++x) {
        for (int i = 0; i < side * side; ++i)
          visit(mesh.row(x, i / side)[i % side], wave(x, i / side, i % side));
      }
    };
    Mesh mesh(side);
    for_each_cell(mesh, [](float& cell, double value) { cell = static_cast<float>(value); });
    mesh.to_fourier();
    for_own_modes(mesh, [&](Mode mode, std::size_t i) {
      const Complex expected = mode.x == 1 && mode.y == -3 && mode.z == 2 ? std::polar(0.5F, 0.4F) : 0;
      EXPECT_LT(std::abs(mesh.mode_at(i) / cube<float>(side) - expected), 1e-6);
    });
    mesh.to_real();
    for_each_cell(mesh,
                  [&](float cell, double value) { EXPECT_NEAR(cell / cube<double>(side), value, 1e-5); });
  }
}

TEST(DensityModesOnRanks, EqualTheDirectSumOverParticles) {
  const Particles all = samples::clustered(3000, 1);
  Particles mine = samples::dealt_out(all);
  const Mesh modes = density_modes(mine, 40);
  const double mass = total_mass(mine);
  for_own_modes(modes, [&](Mode mode, std::size_t i) {
    if (mode.norm2() == 0 || mode.norm2() > 40) return;
    std::complex<double> sum;
    for (std::size_t p = 0; p < all.size(); ++p) {
      double phase = 0;
      for (int axis = 0; axis < 3; ++axis) phase -= 2 * pi * mode[axis] * box_fraction(all.position[axis][p]);
      sum += std::polar(all.mass[p] / mass, phase);
    }
    EXPECT_LT(std::abs(std::complex<double>(modes.mode_at(i)) - sum), 5e-5);
  });
}

TEST(RandomFieldOnRanks, HasTheVarianceOfItsSpectrum) {
  const LinearPower white({1e-3, 1e3}, {5, 5});
  const double expected = std::sqrt((cube(47.0) - 1) * 5 / cube(30.0));
  EXPECT_NEAR(rms_of_modes(draw_density_modes(white, 30, 48, {3, true, false})) / expected, 1, 1e-6);
  EXPECT_NEAR(rms_of_modes(draw_density_modes(white, 30, 48, {3, false, false})) / expected, 1, 0.01);
}

// For delta = A cos kx + B cos ky in Einstein-de Sitter, the second-order displacement is
// -(3/14) a^2 A B (sin kx cos ky, cos kx sin ky, 0) / k, and it grows as a^2.
TEST(LagrangianOnRanks, MatchesTwoCrossedWavesToSecondOrder) {
  constexpr int side = 12;
  constexpr double box = 40;
  constexpr double a = 0.2;
  constexpr double k = 2 * pi / box;
  const Vec3 amplitude{1.5, -0.8, 0};
  Mesh delta(side);
  delta.for_each_mode([&](Mode mode, std::size_t i) {
    delta.mode_at(i) = mode.norm2() != 1 ? 0.0F
                                         : static_cast<float>(amplitude[mode.x != 0   ? 0
                                                                        : mode.y != 0 ? 1
                                                                                      : 2] /
                                                              2);
  });
  const Background background(header_cosmology(0.5, 1, 0.2, 0));
  const std::vector<Species> species = lattice_species(background.cosmology(), box, side, true);
  const Particles particles = displace_lattices(delta, species, background, box, a, 2);
  EXPECT_NEAR(total_mass(particles) / (constants::rho_crit0 * cube(box)), 1, 1e-6);
  for (std::size_t i = 0; i < particles.size(); ++i) {
    const auto cell = static_cast<int>(particles.id[i] - 1);
    const double offset = particles.type[i] == gas_type ? 0.9 : 0.4;
    const std::array index{cell / square(side) % side, cell / side % side};
    const std::array q{(index[0] + offset) * box / side, (index[1] + offset) * box / side};
    for (int axis = 0; axis < 2; ++axis) {
      const double first = -a * amplitude[axis] * std::sin(k * q[axis]) / k;
      const double second = -3.0 / 14 * a * a * amplitude[0] * amplitude[1] * std::sin(k * q[axis]) *
                            std::cos(k * q[1 - axis]) / k;
      EXPECT_NEAR(separation(particles.position[axis][i], to_coordinate(q[axis] / box)) * box, first + second,
                  1e-5);
      EXPECT_NEAR(particles.momentum[axis][i], 100 * std::sqrt(a) * (first + 2 * second), 1e-3);
    }
  }
}

}  // namespace
}  // namespace ylem
