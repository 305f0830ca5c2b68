#include "halofind/spheres.hpp"

#include "core/constants.hpp"
#include "core/threads.hpp"
#include "cosmology/mass_function.hpp"
#include "particles/ghosts.hpp"
#include "particles/source_list.hpp"

namespace ylem {
namespace {

constexpr float widest_search = 0.5F;  // boxes

struct Shell {
  float r2;
  float mass;
};

struct Workspace {
  SourceList sources;
  std::vector<Shell> shells;
};

/// Returns false if some sphere reaches past `reach` [Mpc/h], beyond which the sources are incomplete.
bool fill_spheres(Halo& halo, double reach, const PerSphere& densities, Workspace& space) {
  const SourceList& sources = space.sources;
  space.shells.clear();
  for (std::size_t i = 0; i < sources.size; ++i) {
    const float r2 =
        square(sources.offset[0][i]) + square(sources.offset[1][i]) + square(sources.offset[2][i]);
    if (r2 < square(reach)) space.shells.push_back({r2, sources.mass[i]});
  }
  std::ranges::sort(space.shells, {}, &Shell::r2);

  std::array<bool, sphere_names.size()> closed{};
  double mass = 0;
  for (std::size_t i = 0; i < space.shells.size(); ++i) {
    mass += space.shells[i].mass;
    const double next_r2 = i + 1 < space.shells.size() ? space.shells[i + 1].r2 : square(reach);
    const double volume = 4 * pi / 3 * next_r2 * std::sqrt(next_r2);
    for (std::size_t s = 0; s < closed.size(); ++s) {
      if (closed[s]) continue;
      halo.sphere_mass[s] = mass;
      closed[s] = mass < densities[s] * volume;
    }
  }
  return std::ranges::all_of(closed, std::identity{});
}

}  // namespace

PerSphere sphere_densities(const Background& background, double a) {
  const double critical = constants::rho_crit0 * square(background.E(a)) * cube(a);
  const double mean = constants::rho_crit0 * background.cosmology().Omega_cb();
  return {200 * critical, 500 * critical, 200 * mean, virial_overdensity(background, a) * critical};
}

double sphere_radius(double mass, double density) { return std::cbrt(3 * mass / (4 * pi * density)); }

void measure_spheres(std::vector<Halo>& halos, std::span<const Matter> matter, const PerSphere& densities,
                     double box) {
  std::vector<std::size_t> open(halos.size());
  std::iota(open.begin(), open.end(), 0);
  for (double margin = 1.15; mpi::any(!open.empty()); margin *= 1.6) {
    std::vector<Region> regions;
    for (const std::size_t h : open) {
      const double reach = margin * sphere_radius(halos[h].mass, std::ranges::min(densities)) / box;
      regions.push_back(
          {{halos[h].centre, {}},
           std::clamp(static_cast<float>(reach), static_cast<float>(1e-9 * margin), widest_search)});
    }
    std::vector<Ghosts> ghosts;
    for (const Matter& part : matter) ghosts.push_back(import_ghosts(part.points, part.tree, regions, 32));

    PerThread<Workspace> spaces;
    constexpr std::size_t finished = ~std::size_t{0};
    parallel_tasks(open.size(), [&](std::size_t i) {
      const Region& region = regions[i];
      SourceList& sources = spaces.mine().sources;
      sources.restart(region.bounds.centre, static_cast<float>(box));
      for (const Matter& part : matter) sources.add_near(part.points, part.tree, region.bounds, region.reach);
      for (const Ghosts& part : ghosts) sources.add_near(part.points, part.tree, region.bounds, region.reach);
      if (fill_spheres(halos[open[i]], region.reach * box, densities, spaces.mine()) ||
          region.reach == widest_search) {
        open[i] = finished;
      }
    });
    std::erase(open, finished);
  }
}

}  // namespace ylem
